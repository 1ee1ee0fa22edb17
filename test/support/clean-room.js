import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { diagnosticsIn, PRINT_CODES } from './error-keys.js';
import { libraryCompiles, packLibrary } from './library.js';
import { SHORT_RUN, startOracle } from './oracle.js';
import { hashTree, javaFiles, projectIn } from './project.js';

/**
 * A project that only plain javac builds. Scenarios have relative paths in their arguments, and a JVM cannot change its
 * working directory. So for one JVM to serve them all, they take turns in this one folder.
 */
export function createCleanRoom() {
  const p = projectIn(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'javac-test-'))));
  const oracles = new Map();
  const compile = (args, using) => {
    const flags = [...SHORT_RUN, ...args.filter((arg) => arg.startsWith('-J')).map((arg) => arg.slice(2))];
    const key = [using.home, ...flags].join();
    if (!oracles.has(key)) oracles.set(key, startOracle(p.dir, { using, flags }));
    return oracles.get(key).compile(
      args.filter((arg) => !arg.startsWith('-J')),
      p.at('javac.args'),
    );
  };
  return {
    p,
    empty: () => fs.readdirSync(p.dir).forEach(p.remove),
    async buildLibrary(name, using) {
      for (const args of libraryCompiles(p, name)) {
        const answer = await compile(args, using);
        if (!answer.startsWith('0')) throw new Error(answer);
      }
      packLibrary(p, name);
    },
    /** Builds with these plugin options. Returns the hashes of the outputs as `tree`, or else javac's `diagnostics`. */
    async build(options, using) {
      const out = fs.mkdtempSync(p.at('clean-'));
      fs.rmSync(p.at('gen'), { recursive: true, force: true });
      p.write({ 'gen/': '' });
      // NetBeans' build of javac reads no argument files.
      const args = argumentsFor(options, out).flatMap((arg) =>
        using.runtime && arg[0] === '@' ? fs.readFileSync(arg.slice(1), 'utf8').trim().split(/\s+/) : [arg],
      );
      const answer = await compile([...args, ...PRINT_CODES, '-d', out, ...javaFiles(p.at('src'))], using);
      if (answer.startsWith('0')) return { tree: hashTree(out) };
      return { diagnostics: diagnosticsIn(String(p.read('javac.args.output'))) };
    },
    close() {
      for (const oracle of oracles.values()) oracle.stop();
      fs.rmSync(p.dir, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

function argumentsFor(options, out) {
  const valued = (flag, value) => (value === undefined ? [] : [flag, [value].flat().join(path.delimiter)]);
  return [
    options.debug === false ? '-g:none' : '-g',
    ...valued('-classpath', [out, ...(options.classpath ?? [])]),
    ...valued('-sourcepath', options.sourcepath || undefined),
    ...valued('--module-source-path', options.modulesourcepath),
    ...valued('--release', options.release),
    ...valued('-h', options.nativeheaderdir?.replace(/^out/, out)),
    ...valued('-processorpath', options.processorpath),
    ...valued('-s', options.generatedsourcesdir),
    ...(options.compilerarg ?? []),
  ];
}

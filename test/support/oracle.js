import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { diagnosticsIn, PRINT_CODES } from './error-keys.js';
import { jdk } from './jdks.js';
import { hashTree, javaFiles } from './project.js';

/** For small programs, on which the optimising JIT compiler only takes a core away. */
export const SHORT_RUN = ['-XX:TieredStopAtLevel=1'];

/** Makes many clean builds quickly, with javac in a JVM of its own and nothing of the plugin's. */
export function startOracle(cwd, { using = jdk, flags = [] } = {}) {
  const child = spawn(using.java, ['-XX:+UseSerialGC', ...flags, ...oracleProgram(using)], {
    cwd,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const compile = async (args, file) => {
    fs.writeFileSync(file, args.map((arg) => `${arg}\0`).join(''));
    child.stdin.write(`${file}\n`);
    return (await lines.next()).value;
  };
  return {
    compile,
    /** Returns the hashes of the classes as `tree`, or else javac's first `message` and all its `diagnostics`. */
    async build(p, flags) {
      const out = p.at('clean');
      fs.rmSync(out, { recursive: true, force: true });
      fs.mkdirSync(out);
      const args = ['-encoding', 'UTF-8', '-cp', out, ...flags, ...PRINT_CODES, '-d', out, ...javaFiles(p.at('src'))];
      const value = await compile(args, p.at('clean.args'));
      if (value.startsWith('0')) return { tree: hashTree(out) };
      const output = String(p.read('clean.args.output'));
      // On the source path, a file that lacks the class of its name stops javac. The plugin passes over it on purpose.
      const metMisnamedFile = output.includes('compiler.misc.bad.source.file.header');
      return { message: value, diagnostics: diagnosticsIn(output), crashed: !value.startsWith('1'), metMisnamedFile };
    },
    stop: () => child.stdin.end(),
  };
}

/** A javac that is newer than its JVM writes classes that the JVM cannot load, so the JVM's own compiles the oracle. */
function oracleProgram({ home, runtime }) {
  const source = path.join(import.meta.dirname, 'Oracle.java');
  if (!runtime) return [source];
  const classes = path.join(home, 'oracle');
  execFileSync(runtime.javac, ['-d', classes, source]);
  return ['-cp', classes, 'Oracle'];
}

/** How a build differs from the clean one; empty when it does not. */
export function differences(result, tree, clean) {
  if (result.failed !== !clean.tree)
    return [result.failed ? `a false error: ${result.diagnostics[0]?.message}` : `a missed error: ${clean.message}`];
  return clean.tree ? Object.keys({ ...tree, ...clean.tree }).filter((name) => tree[name] !== clean.tree[name]) : [];
}

import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { artifact } from '../../scripts/support/downloads.js';
import { describeJdk } from './jdks.js';
import { REPOSITORY } from './project.js';

const BUILDS = { 26: 'jdk-26+35', 27: 'jdk-27+26' };

/**
 * A stand-in for a JDK that no registry offers: that version's javac, as NetBeans publishes it, patched into `runtime`
 * by two shell scripts.
 */
export function jdkWithJavac(version, runtime) {
  const home = path.join(REPOSITORY, '.cache', `javac-${version}-on-${runtime.version}`);
  const jar = artifact(`com.dukescript.nbjavac:nb-javac:${BUILDS[version]}`);
  const api = unzipSync(fs.readFileSync(artifact(`com.dukescript.nbjavac:nb-javac:${BUILDS[version]}:api`)));
  const write = (name, contents, mode) => {
    const file = path.join(home, name);
    if (fs.existsSync(file) && Buffer.from(contents).equals(fs.readFileSync(file))) return;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contents, { mode });
  };
  for (const [name, bytes] of Object.entries(api))
    if (/^(com|javax)\/.*\.class$/.test(name))
      write(`${name.startsWith('javax') ? 'java' : 'jdk'}.compiler/${name}`, bytes);

  const patches = [`jdk.compiler=${jar}:${home}/jdk.compiler`, `java.compiler=${home}/java.compiler`].map(
    (patch) => `--patch-module=${patch}`,
  );
  // The jar has javap's packages too, which belong to a module that must therefore be left out.
  const jvmFlags = [...patches, '--limit-modules=java.se,jdk.compiler,jdk.zipfs'];
  const quoted = (words) => words.map((word) => `'${word}'`).join(' ');
  const script = (lines) => `#!/bin/sh\n${lines.join('\n')}\n`;
  // The worker is compiled against the patched classes, for the JVM that will run it.
  const forWorker = [...patches, '-source', runtime.version, '-target', runtime.version];
  write('bin/java', script([`exec ${quoted([runtime.java, ...jvmFlags])} "$@"`]), 0o755);
  write(
    'bin/javac',
    script([
      `case "$*" in *BuildPlugin.java*) set -- ${quoted(forWorker)} "$@";; esac`,
      `exec ${quoted([runtime.javac, ...jvmFlags.map((flag) => `-J${flag}`)])} "$@"`,
    ]),
    0o755,
  );
  write('release', `JAVA_VERSION="${version}"\n`);
  return { ...describeJdk(home), runtime };
}

// For seeded combinations of parameters and versions of the compiler plugin, our arguments for javac must agree with those
// that `mvn -X` prints.
import { execFileSync } from 'node:child_process';
import gulplog from 'gulplog';
import { expect, test } from 'vitest';
import { jdk } from '../support/jdks.js';
import { build, modules, pom } from '../support/maven.js';
import { project } from '../support/project.js';
import { randomSource } from '../support/random/source.js';

const VERSIONS = ['3.1', '3.8.0', '3.8.1', '3.10.1', '3.11.0', '3.13.0', '3.14.1', '3.16.0'];
const MODULE_COUNT = 24;
const FLAGS = ['true', 'false'];
const args = (...items) => items.map((item) => `<arg>${item}</arg>`).join('');

/** The values that each parameter may get. A version that lacks a parameter ignores it. */
const PARAMETERS = {
  release: ['8', '11', '17'],
  testRelease: ['17'],
  debug: FLAGS,
  debuglevel: ['lines', 'lines,vars', 'source,lines,vars'],
  parameters: FLAGS,
  showWarnings: FLAGS,
  showDeprecation: FLAGS,
  failOnWarning: ['false'],
  proc: ['none'],
  implicit: ['none', 'class'],
  encoding: ['ISO-8859-1', 'UTF-8'],
  fork: ['false', 'false', 'false', 'true'],
  forceJavacCompilerUse: FLAGS,
  useModuleVersion: FLAGS,
  compilerArgument: ['-Xlint:unchecked', '-XDstringConcat=inline'],
  testCompilerArgument: ['-Xlint:rawtypes'],
  compilerArguments: ['<Xmaxerrs>7</Xmaxerrs>', '<nowarn/>', '<Akey>value</Akey>'],
  testCompilerArguments: ['<Xmaxwarns>9</Xmaxwarns>'],
  compilerArgs: [args('-Xpkginfo:always'), args('-Xmaxerrs', '5', '-J-Xss4m'), args('-Xlint:all', '-Xlint:-options')],
};

/** The flags that take a value, and those of them that name folders, which differ by design. */
const WITH_VALUE = /^(-source|-target|--release|-encoding|-Xmaxerrs|-Xmaxwarns|--module-version|--add-reads)$/;
const WITH_PATH = /^(-d|-s|-classpath|-sourcepath|--module-path|--patch-module)$/;
/** The flags that only serve one side's way of running javac. `-g:lines,source` is javac's default. */
const OWN_FLAG = /^(-XDuseUnsharedTable|-Xplugin:GulpAntJavac|-Xlint:-path$|-g:lines,source$)/;

function comparable(line) {
  const words = line.trim().split(/\s+/);
  const flags = words.flatMap((word, index) => {
    if (!word.startsWith('-') || WITH_PATH.test(word) || OWN_FLAG.test(word)) return [];
    return WITH_VALUE.test(word) ? `${word} ${words[index + 1]}` : word;
  });
  return [...new Set(flags)].sort();
}

/** Returns the arguments for each module's main sources and tests, from command lines that name a source root. */
const byUnit = (lines) =>
  Object.fromEntries(lines.map((line) => [/-sourcepath \S*?(m\d+.src.(main|test))/.exec(line)[1], comparable(line)]));

test.each([1])('seed %i', { timeout: 400_000 }, async (seed) => {
  const random = randomSource(seed);
  const files = {};
  const names = [...Array(MODULE_COUNT).keys()].map((index) => `m${index}`);
  for (const [index, name] of names.entries()) {
    const chosen = Object.entries(PARAMETERS).filter(() => random.chance(0.3));
    const compiler = chosen.map(([key, values]) => `<${key}>${random.pick(values)}</${key}>`).join('');
    const version = VERSIONS[index % VERSIONS.length];
    const properties =
      '<maven.compiler.source>11</maven.compiler.source><maven.compiler.target>11</maven.compiler.target>';
    files[`${name}/pom.xml`] = pom(name, '', { version, compiler, properties });
    files[`${name}/src/main/java/p/A.java`] = 'package p; class A {}';
    files[`${name}/src/test/java/p/B.java`] = 'package p; class B { A a; }';
    // Older versions cannot read the descriptors that a current javac writes.
    const canBeModule = index % VERSIONS.length > 3 && !compiler.includes('<release>8');
    if (canBeModule && random.chance(0.5)) files[`${name}/src/main/java/module-info.java`] = `module ${name}x {}`;
  }
  const p = project({ ...files, 'pom.xml': pom('all', modules(...names)) });
  const debugLines = [];
  const listener = (line) => debugLines.push(line);
  gulplog.on('debug', listener);
  await build(p, { scope: 'test' }).finally(() => gulplog.off('debug', listener));
  const ours = byUnit(debugLines.filter((line) => /: javac -/.test(line)));

  for (const name of names) p.remove(`${name}/target`);
  const options = { cwd: p.dir, encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, JAVA_HOME: jdk.home } };
  const printed = execFileSync('mvn', ['-B', '-X', 'test-compile'], options);
  const theirs = byUnit([...printed.matchAll(/Command line options:\r?\n\[DEBUG\] (.*)/g)].map(([, line]) => line));
  expect(Object.keys(theirs)).toHaveLength(2 * MODULE_COUNT);
  expect(ours).toEqual(theirs);
});

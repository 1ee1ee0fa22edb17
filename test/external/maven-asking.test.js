// When Maven is run, which one, and what is said when it cannot answer.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import which from 'which';
import { withHeader } from '../../lib/state/checked-file.ts';
import { isRunning, startGulp, until, withGulp } from '../support/gulp.js';
import { installedJdks, jdk, skipUnless } from '../support/jdks.js';
import {
  ANTLR,
  ANTLR_RUNTIME,
  FILTERED,
  build,
  dependencies,
  dependency,
  edit,
  gav,
  modules,
  mvn,
  pom,
  publish,
} from '../support/maven.js';
import { useMaven } from '../support/other-maven.js';
import { project, REPOSITORY } from '../support/project.js';
import { stream } from '../support/stream.js';

// These tests add and remove artifacts, so they keep out of the user's own repository.
const LOCAL = path.join(REPOSITORY, '.cache', 'maven-repository');
const mavenargs = [`-Dmaven.repo.local=${LOCAL}`];
beforeEach(() => fs.rmSync(path.join(LOCAL, 'gulpantjavac'), { recursive: true, force: true }));

const library = (value) => ({ 'Lib.java': `public class Lib { public static final String V = "value ${value}"; }` });
const USER = { 'src/main/java/A.java': 'class A { String v = Lib.V; }' };
const valueIn = (p, folder = '.') =>
  /value (\w+)/.exec(p.read(`${folder}/target/classes/A.class`).toString('latin1'))[1];
const repositoryIn = (p) =>
  `<repositories><repository><id>test</id><url>${pathToFileURL(p.at('../remote'))}</url></repository></repositories>`;
const script = (p, file, text) => {
  p.write({ [file]: `#!/bin/sh\n${text}\n` });
  fs.chmodSync(p.at(file), 0o755);
};

/** A project that depends on a library with the versions 1, 2 and 3. */
async function withLibrary(version = '1', more = '') {
  const p = project(USER, 'a project é');
  for (const each of '123') await publish(p.at('../remote'), `:lib:${each}`, library(each));
  return p.write({ 'pom.xml': pom('app', more + repositoryIn(p) + dependencies(`:lib:${version}`)) });
}

/** Builds, and gives Maven's reason for running, or false if it did not, with the library's version. */
async function outcome(p, options) {
  const { log } = await build(p, { mavenargs, ...options });
  const line = log.info.find((text) => text.startsWith('Asking Maven'));
  return [line !== undefined && (/, as (.*)\. It may/.exec(line)?.[1] ?? true), valueIn(p)];
}

describe('Maven runs again', () => {
  test('after a change to the pom, a parent or .mvn, and not after a mere save', async () => {
    const p = await withLibrary('${lib}', `<parent>${gav(':parent:1.0')}<relativePath>parent</relativePath></parent>`);
    p.write({ 'parent/pom.xml': pom('parent', '<packaging>pom</packaging>', { properties: '<lib>1</lib>' }) });
    expect(await outcome(p)).toEqual([true, '1']);
    p.write({ 'pom.xml': p.read('pom.xml'), 'src/main/java/B.java': 'class B {}' });
    expect(await outcome(p)).toEqual([false, '1']);
    edit(p, 'parent/pom.xml', '<lib>1', '<lib>2');
    expect(await outcome(p)).toEqual([`${path.join('parent', 'pom.xml')} changed`, '2']);
    p.write({ '.mvn/maven.config': '-Dlib=3' });
    expect(await outcome(p)).toEqual(['.mvn changed', '3']);
    p.write({ '.mvn/maven.config': '-Dlib=1\n-q' });
    expect(await outcome(p)).toEqual([`${path.join('.mvn', 'maven.config')} changed`, '1']);
    edit(p, 'pom.xml', '${lib}', '2');
    expect(await outcome(p)).toEqual(['pom.xml changed', '2']);
    expect(await outcome(p)).toEqual([false, '2']);
  });

  test('after a change to the settings, or to a variable or file that activates a profile', async () => {
    const profile = (id, activation, version) =>
      `<profile><id>${id}</id><activation>${activation}</activation><properties><lib>${version}</lib></properties></profile>`;
    const p = await withLibrary(
      '${lib}',
      `<profiles>${profile('usual', '<activeByDefault>true</activeByDefault>', 1)}
        ${profile('file', '<file><exists>${basedir}/flag</exists></file>', 2)}
        ${profile('variable', '<property><name>env.JAVAC_TEST_FLAG</name></property>', 3)}</profiles>`,
    );
    const options = { mavenargs: [...mavenargs, '-gs', 'settings.xml'] };
    p.write({ 'settings.xml': '<settings/>' });
    expect(await outcome(p, options)).toEqual([true, '1']);
    p.write({ flag: '' });
    expect(await outcome(p, options)).toEqual(['flag changed', '2']);
    vi.stubEnv('JAVAC_TEST_FLAG', 'secret words');
    expect(await outcome(p, options)).toEqual(['JAVAC_TEST_FLAG changed', '3']);
    p.write({
      'settings.xml': `<settings><profiles>${profile('s', '<activeByDefault>true</activeByDefault>', 1)}</profiles></settings>`,
    });
    expect(await outcome(p, options)).toEqual(['settings.xml changed', '1']);
    for (const file of p.list('.gulp-ant-javac'))
      expect(String(p.read(`.gulp-ant-javac/${file}`))).not.toContain('secret words');
  });

  test('for other mavenargs or another JDK, and keeps each answer; also offline', async (context) => {
    const other = installedJdks.find(({ home, version }) => home !== jdk.home && version >= 17);
    skipUnless(context, other, 'there is no second JDK');
    const p = await withLibrary('${lib}');
    const with1 = { mavenargs: [...mavenargs, '-Dlib=1'] };
    expect(await outcome(p, with1)).toEqual([true, '1']);
    expect(await outcome(p, { mavenargs: [...mavenargs, '-Dlib=2'] })).toEqual([true, '2']);
    expect(await outcome(p, with1)).toEqual([false, '1']);
    expect(await outcome(p, { ...with1, javaHome: other.home })).toEqual([true, '1']);
    p.remove('../remote');
    expect(await outcome(p, { mavenargs: [...mavenargs, '-o', '-Dlib=2'] })).toEqual([true, '2']);
    await expect(outcome(p, { mavenargs: [...mavenargs, '-o', '-Dlib=3'] })).rejects.toThrow(
      /offline mode[^]*Build once without "-o"/,
    );
  });

  test('when a jar is missing, an installed pom is replaced, or its answer is damaged', async () => {
    const p = await withLibrary();
    await publish(LOCAL, ':facade:1-SNAPSHOT', { 'F.java': 'class F {}' }, dependencies(':lib:1'));
    edit(p, 'pom.xml', gav(':lib:1'), gav(':facade:1-SNAPSHOT'));
    await outcome(p);
    const jar = path.join(LOCAL, 'gulpantjavac/test/lib/1/lib-1.jar');
    fs.rmSync(jar);
    expect(await outcome(p)).toEqual([`${jar} is missing`, '1']);
    await publish(LOCAL, ':facade:1-SNAPSHOT', { 'F.java': 'class F {}' }, dependencies(':lib:2'));
    expect(await outcome(p)).toEqual([expect.stringContaining('facade-1-SNAPSHOT.pom changed'), '2']);
    const [answer] = p.list('.').filter((name) => name.endsWith('/answer'));
    p.write({ [answer]: p.read(answer).subarray(0, 200) });
    expect(await outcome(p)).toEqual([expect.stringContaining('answer is damaged'), '2']);
  });

  test('for an answer of version 1, which lacks what is needed now', async () => {
    const p = await withLibrary();
    await outcome(p);
    const [answer] = p.list('.').filter((name) => name.endsWith('/answer'));
    const inputs = { file: {}, folder: {}, presence: {}, variable: {} };
    const old = { wanted: [p.at('pom.xml')], inputs, reactor: { projects: [], jarModules: {}, jdkVersion: 17 } };
    p.write({ [answer]: withHeader(1, Buffer.from(JSON.stringify(old))) });
    expect(await outcome(p)).toEqual([expect.stringContaining('from another release'), '1']);
    expect(await outcome(p)).toEqual([false, '1']);
  });

  test('when a release from a remote repository is installed over', async () => {
    const p = await withLibrary();
    await publish(p.at('../remote'), ':facade:1', { 'F.java': 'class F {}' }, dependencies(':lib:1'));
    edit(p, 'pom.xml', gav(':lib:1'), gav(':facade:1'));
    await outcome(p);
    await publish(LOCAL, ':facade:1', { 'F.java': 'class F {}' }, dependencies(':lib:2'));
    expect(await outcome(p)).toEqual([expect.stringContaining('facade-1.pom changed'), '2']);
  });

  test('for another mvn on PATH, but not for none', async () => {
    const p = await withLibrary();
    await outcome(p);
    script(p, 'tools/mvn', `exec '${which.sync('mvn')}' "$@"`);
    vi.stubEnv('PATH', p.at('tools') + path.delimiter + process.env.PATH);
    expect(await outcome(p)).toEqual(['the "mvn" on PATH changed', '1']);
    vi.stubEnv('PATH', p.at('nowhere'));
    expect(await outcome(p, { javaHome: jdk.home })).toEqual([false, '1']);
  });

  test('when a jar of a modular project is rebuilt under another module name', async () => {
    const jar = await publish(LOCAL, ':lib:1.0-SNAPSHOT', { 'l/L.java': 'package l; public class L {}' });
    const p = project({
      'pom.xml': pom('app', dependencies(':lib:1.0-SNAPSHOT')),
      'src/main/java/module-info.java': 'module app { requires lib; }',
    });
    await build(p, { mavenargs });
    const sources = { 'l/L.java': 'package l; public class L {}', 'module-info.java': 'module org.lib {}' };
    expect(await publish(LOCAL, ':lib:1.0-SNAPSHOT', sources)).toBe(jar);
    edit(p, 'src/main/java/module-info.java', 'lib', 'org.lib');
    expect(await build(p, { mavenargs })).toMatchObject({ asked: 1, failed: false });
  });

  test('once in each process, with -U', async () => {
    const p = await withLibrary();
    const options = { basedir: p.dir, pom: 'pom.xml', mavenargs: [...mavenargs, '-U'] };
    expect([await outcome(p, options), await outcome(p, options)]).toEqual([
      [true, '1'],
      [false, '1'],
    ]);
    const program = `import { classpath } from 'gulp-ant-javac'; await classpath(${JSON.stringify(options)});`;
    const { stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { cwd: REPOSITORY });
    expect(String(stderr)).toContain('as -U asks for newer snapshots');
  });

  test('when the pom was saved while it ran', async () => {
    const p = await withLibrary();
    p.write({ 'next.xml': String(p.read('pom.xml')).replace(gav(':lib:1'), gav(':lib:2')) });
    script(p, 'mvnw', 'mvn "$@"; if [ -f next.xml ]; then mv next.xml pom.xml; fi');
    expect(await outcome(p)).toEqual([true, '1']);
    expect(await outcome(p)).toEqual(['pom.xml changed', '2']);
  });

  test('under watch, where two tasks share one run', async () => {
    const p = await withLibrary();
    withGulp(
      p,
      `const options = ${JSON.stringify({ pom: 'pom.xml', mavenargs })};
      const classes = () => gulp.src('src/main/java/**/*.java').pipe(javac(options));
      const jars = () => javac.classpath({ ...options, scope: 'runtime' });
      const both = gulp.parallel(classes, jars);
      exports.default = () => void gulp.watch(['pom.xml', 'src/**'], { ignoreInitial: false }, both);`,
    );
    const watch = startGulp(p);
    await watch.saw(/Finished 'classes'/);
    edit(p, 'src/main/java/A.java', 'String v', 'String w');
    await watch.saw(/Finished 'classes'/, 2);
    expect(watch.output.match(/Asking Maven/g)).toHaveLength(1);
    edit(p, 'pom.xml', gav(':lib:1'), gav(':lib:2'));
    await watch.saw(/Finished 'classes'/, 3);
    expect([watch.output.match(/Asking Maven/g).length, valueIn(p)]).toEqual([2, '2']);
  });
});

test('a sibling is its class folder, though the local repository has its jar', async () => {
  await publish(LOCAL, ':lib:1.0', library('old'));
  const p = project({
    'pom.xml': pom('all', modules('lib', 'app')),
    'lib/pom.xml': pom('lib'),
    'lib/src/main/java/Lib.java': library('new')['Lib.java'],
    'app/pom.xml': pom('app', dependencies(':lib:1.0')),
    'app/src/main/java/A.java': USER['src/main/java/A.java'],
  });
  await build(p, { pom: 'lib/pom.xml', mavenargs });
  // As from a gulpfile in the module's own folder.
  await build(p, { basedir: p.at('app'), mavenargs });
  expect(valueIn(p, 'app')).toBe('new');
});

test('in a large reactor, only the modules that are asked about are resolved', async () => {
  const names = Array.from({ length: 41 }, (_, index) => `m${index}`);
  const p = project({
    'pom.xml': pom('all', modules(...names)),
    ...Object.fromEntries(names.map((name) => [`${name}/pom.xml`, pom(name)])),
  });
  const asked = async (name) => (await build(p, { pom: name, mavenargs })).asked;
  expect([await asked('m0'), await asked('m1'), await asked('m0'), await asked('m1')]).toEqual([1, 1, 0, 0]);
});

describe('bad input', () => {
  test("a broken pom gives Maven's reason once, and the classes stay", async () => {
    const p = await withLibrary();
    await outcome(p);
    const [good, classes] = [p.read('pom.xml'), p.tree('target')];
    edit(p, 'pom.xml', '</dependencies>', '');
    const { error, failed, diagnostics } = await stream(p, 'src/**/*.java', {
      pom: 'pom.xml',
      mavenargs,
      failonerror: false,
    });
    expect(error.message.match(/Non-parseable POM|Malformed POM/g)).toHaveLength(1);
    expect(error.message).toMatch(/line \d+[^]*Correct the pom/);
    expect([failed, diagnostics.length, p.tree('target')]).toEqual([true, 1, classes]);
    p.write({ 'pom.xml': good });
    expect(await outcome(p)).toEqual([false, '1']);
  });

  test('an artifact that cannot be resolved is looked for again, and stops only the scope that needs it', async () => {
    const p = await withLibrary('4');
    await expect(outcome(p)).rejects.toThrow(/gulpantjavac.test:lib:jar:4[^]*Check its name and version/);
    await publish(p.at('../remote'), ':lib:4', library('4'));
    edit(p, 'pom.xml', '</dependencies>', `${dependency(':late:1', '<scope>test</scope>')}</dependencies>`);
    expect(await outcome(p)).toEqual([true, '4']);
    await expect(outcome(p, { scope: 'test' })).rejects.toThrow(/late:jar:1[^]* test-compile$/);
    await publish(p.at('../remote'), ':late:1', { 'Late.java': 'class Late {}' });
    expect(await outcome(p, { scope: 'test' })).toEqual([true, '4']);
  });

  test.each([
    [{ mavenargs: '--nonsense' }, '', /Unrecognized option: --nonsense\nCheck "mavenargs"/],
    [{ mavenargs: ['-s', 'none.xml'] }, '', /settings file does not exist/],
    [
      {},
      `<annotationProcessorPaths><path>${gav(':unmanaged')}</path></annotationProcessorPaths>`,
      /unmanaged:jar in <annotationProcessorPaths> has no version[^]*Correct the pom/,
    ],
  ])('%j %s', async (options, compiler, message) => {
    const p = project({ 'pom.xml': pom('app', '', { compiler }), ...USER });
    await expect(build(p, options)).rejects.toThrow(message);
  });
});

describe('the program', () => {
  test('is the real wrapper where there is one, and gets each argument as it is', async () => {
    const p = project({
      'pom.xml': pom('app', '', { compiler: '<outputDirectory>${out}</outputDirectory>', version: '3.16.0' }),
    });
    p.write({ 'src/main/java/A.java': 'class A {}' });
    mvn(p.dir, 'org.apache.maven.plugins:maven-wrapper-plugin:3.3.4:wrapper', '-Dmaven=3.9.16');
    script(p, 'bin/mvn', 'exit 1');
    vi.stubEnv('PATH', p.at('bin') + path.delimiter + process.env.PATH);
    const out = 'out $(touch x) `y` & z';
    expect(await build(p, { mavenargs: `-Dout=${out}` })).toMatchObject({ asked: 1 });
    expect([p.list(out), p.has('x')]).toEqual([['A.class'], false]);
    expect(await build(p, { mavenargs: `-Dout=${out}` })).toMatchObject({ asked: 0 });
  });

  test.each(['3.6.3', '3.9.16', '4.0.0-rc-5'])('may be Maven %s', async (version) => {
    useMaven(version);
    expect(which.sync('mvn')).toContain(version);
    const compiler = `<annotationProcessorPaths><path>${gav('org.projectlombok:lombok:1.18.48')}</path></annotationProcessorPaths>`;
    const p = project({
      'pom.xml': pom('all', modules('app', 'lib')),
      'lib/pom.xml': pom('lib', dependencies('org.projectlombok:lombok:1.18.48'), { compiler }),
      'lib/src/main/java/Lib.java': '@lombok.Data public class Lib { int n; }',
      'app/pom.xml': pom('app', dependencies(':lib:1.0', dependency('junit:junit:4.13.2', '<scope>test</scope>'))),
      'app/src/test/java/A.java': 'class A { int n = new Lib().getN(); org.hamcrest.Matcher<?> matcher; }',
    });
    await build(p, { scope: 'test' });
    expect(p.list('.').filter((name) => name.includes('target/'))).toEqual([
      'app/target/test-classes/A.class',
      'lib/target/classes/Lib.class',
    ]);
    expect(p.has('target')).toBe(false);
    expect(await build(p, { scope: 'test' })).toMatchObject({ asked: 0, compiled: [] });
    edit(p, 'app/pom.xml', '<build>', `<build>${FILTERED}`);
    edit(p, 'app/pom.xml', '<plugins>', `<plugins>${ANTLR}`);
    edit(p, 'app/pom.xml', '<dependencies>', `<dependencies>${dependency(ANTLR_RUNTIME)}`);
    p.write({
      'app/src/main/resources/version': '${project.version}',
      'app/src/main/antlr4/Sum.g4': "grammar Sum; sum: 'a';",
    });
    await build(p, { prepare: true });
    expect([String(p.read('app/target/classes/version')), p.has('app/target/classes/SumParser.class')]).toEqual([
      '1.0',
      true,
    ]);
    edit(p, 'app/pom.xml', '</project>', '');
    await expect(build(p)).rejects.toThrow(/app.pom.xml[^]*Correct the pom/);
  });

  test('ends when gulp is killed', async () => {
    const p = withGulp(
      project({ 'pom.xml': pom('app') }),
      "exports.default = () => javac.compile({ pom: 'pom.xml' });",
    );
    script(p, 'mvnw', 'sleep 1; echo $$ > pid; exec sleep 150');
    const gulp = startGulp(p);
    await until(() => p.has('pid') && p.read('pid').length > 0);
    await gulp.kill('SIGKILL');
    await until(() => !isRunning(Number(p.read('pid'))));
    p.remove('mvnw');
    expect(await build(p)).toMatchObject({ asked: 1, failed: false });
  });
});

// Installs the packed plugin as users do, and runs the examples and the manual's snippets against it.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { useGradle } from '../support/gradle.js';
import { start, until } from '../support/gulp.js';
import { jdk, runJava } from '../support/jdks.js';
import { copyExample, installPacked } from '../support/packed.js';
import { listFiles, project, REPOSITORY } from '../support/project.js';
import { freePort } from '../support/servers.js';

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'javac-package-')));
const run = (program, args, cwd = root) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const tool = (name, args, cwd) => start(path.join(root, 'node_modules/.bin', name), args, { cwd });
const read = (file) => fs.readFileSync(path.join(REPOSITORY, file), 'utf8');

useGradle();
beforeAll(() => installPacked(root));
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

async function example(name, command = 'gulp', args = []) {
  const dir = path.join(root, name);
  copyExample(name, dir);
  // Twice: the second build has nothing to compile, and must give the same.
  for (const attempt of [1, 2])
    expect(await tool(command, args, dir).ended, `build ${attempt}`).toMatchObject({ status: 0 });
  return dir;
}

test.each([
  ['hello', ['-cp', 'build', 'hello.Hello'], `Hello from Java ${jdk.version}`],
  ['jar', ['-jar', 'build/app.jar', 'two', 'words'], '2 words'],
  ['jar', ['-cp', `build/main${path.delimiter}build/test`, 'app.WordsTest'], 'Tests passed'],
  ['modules', ['-p', 'build', '-m', 'app/app.Main'], 'Hello, module app'],
  ['adapter', ['-cp', 'build', 'app.Main'], 'Compiled without a warning'],
])('the example %s runs with %j', async (name, args, output) =>
  expect(runJava(args, await example(name))).toBe(output),
);

test('the example grunt', async () => {
  expect(runJava(['-cp', 'build', 'app.Main'], await example('grunt', 'grunt', ['--gruntfile', 'Gruntfile.cjs']))).toBe(
    'Built by Grunt',
  );
});

test('the example polyglot serves its page, and its watch follows a constant', async () => {
  const dir = await example('polyglot');
  const watch = tool('gulp', ['watch'], dir);
  await watch.saw(/Finished 'server'/);
  const file = path.join(dir, 'server/app/Greeting.java');
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('Hello', 'Goodbye'));
  await watch.saw(/Compiled 2 of 2/);

  const server = start(jdk.java, ['-cp', 'build/classes', 'app.Server', '0'], { cwd: dir });
  await server.saw(/Listening.*\n/);
  const get = async (route) => (await fetch(/http:\S+/.exec(server.output)[0] + route)).text();
  expect(await get('/')).toContain('src="app.js"');
  expect(await get('/app.js')).toContain('fetch("/api/greeting")');
  expect(await get('/api/greeting')).toBe('Goodbye from the server');
});

test('the example gradle serves its greeting, and an edit shows in the running server', async () => {
  const dir = await example('gradle');
  const port = await freePort();
  const dev = start(path.join(root, 'node_modules/.bin/gulp'), ['dev'], { cwd: dir, env: { SERVER_PORT: port } });
  const get = (route) => fetch(`http://127.0.0.1:${port}${route}`).then((response) => response.text(), String);
  await until(
    async () => (await get('/greeting')) === 'Hello, World',
    () => dev.output,
  );
  expect(await get('/version')).toBe('1.0\n');
  const file = path.join(dir, 'greetings/src/main/java/greetings/Greetings.java');
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('Hello', 'Goodbye'));
  await until(
    async () => (await get('/greeting')) === 'Goodbye, World',
    () => dev.output,
  );
  expect(dev.output).not.toContain('Gradle');
});

// guide.test.js runs those of the guide and the README.
const pages = listFiles(path.join(REPOSITORY, 'docs/reference')).map((name) => `docs/reference/${name}`);
const snippets = pages.flatMap((page) =>
  [...read(page).matchAll(/^```js\n(.*?)^```/gms)].map(([, code], index) => [page, index + 1, code]),
);

test.each(snippets)('%s: snippet %i runs, and compiles something', async (page, index, code) => {
  const dir = path.join(root, `${path.basename(page)}-${index}`);
  const isModular = code.includes('modulesourcepath');
  if (code.includes('pom.xml')) copyExample('spring', dir);
  else if (/\{ gradle: /.test(code)) copyExample('gradle', dir);
  else
    fs.cpSync(path.join(REPOSITORY, 'examples', isModular ? 'modules' : 'hello', 'src'), path.join(dir, 'src'), {
      recursive: true,
    });
  const imports = { gulp: "import gulp from 'gulp';", javac: "import javac from 'gulp-ant-javac';" };
  const missing = Object.entries(imports).filter(([name]) => !code.includes(`import ${name}`));
  fs.writeFileSync(path.join(dir, 'gulpfile.mjs'), [...missing.map(([, line]) => line), code].join('\n'));
  const env = {
    XDG_CACHE_HOME: /daemon|buildcache/.test(code) ? path.join(dir, 'user-cache') : process.env.XDG_CACHE_HOME,
  };
  const tasks = [...code.matchAll(/^export (?:const (\w+)|(default))/gm)]
    .map((match) => match[1] ?? match[2])
    .filter((name) => name !== 'dev');
  const args =
    tasks.length > 0 ? [path.join(root, 'node_modules/gulp/bin/gulp.js'), '--series', ...tasks] : ['gulpfile.mjs'];
  expect(await start(process.execPath, args, { cwd: dir, env }).ended).toMatchObject({ status: 0 });
  expect(listFiles(dir).filter((file) => /^(\w+\/)?(build|target)\/.*\.(class|jar)$/.test(file))).not.toEqual([]);
});

describe('in a project that has only gulp and this package', () => {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'javac-package-')));
  beforeAll(() => {
    fs.writeFileSync(path.join(dir, 'package.json'), '{}');
    run(
      'npm',
      [
        'install',
        'gulp',
        path.join(
          root,
          fs.readdirSync(root).find((name) => name.endsWith('.tgz')),
        ),
      ],
      dir,
    );
  });
  afterAll(() => fs.rmSync(dir, { recursive: true, force: true }));

  const body = (types) => `
    const adapter: ${types}CompilerAdapter = { compile: (job) => job.files.length > 0 };
    const options: ${types}Options = { destdir: 'build', compiler: adapter };
    options.release = 17;
    javac(options).on('error', () => {}).result.then(({ diagnostics }) => diagnostics[0]?.line);
    javac.compile({ srcdir: ['src'], debug: 'on' });
    javac.classpath({ pom: 'pom.xml', scope: 'runtime' }).then((entries) => entries[0]?.length);
    const server = javac.program({ pom: 'pom.xml', ready: /Started/, args: [80] });
    javac.watch({ pom: 'pom.xml' }, server.update).close().then(server.stop);
    javac.default();
    // @ts-expect-error
    javac({ emit: 'some' });
    // @ts-expect-error
    javac().noSuchMethod();`;
  const FILES = {
    'a.mts': `import javac, { classpath, compile, type CompilerAdapter, type Options } from 'gulp-ant-javac'; compile({}); classpath({ pom: '.' });${body('')}`,
    'b.cts': `import javac = require('gulp-ant-javac');${body('javac.')}`,
    'c.cts': `import javac, { classpath, compile, type CompilerAdapter, type Options } from 'gulp-ant-javac'; compile({}); classpath({ pom: '.' });${body('')}`,
  };

  test.each(['node16', 'nodenext'])(
    'the types serve import and require under %s, and refuse a wrong option',
    (module) => {
      for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(dir, name), text);
      const tsc = path.join(REPOSITORY, 'node_modules/typescript/bin/tsc');
      const args = [tsc, '--noEmit', '--strict', '--module', module, ...Object.keys(FILES)];
      expect(spawnSync(process.execPath, args, { cwd: dir, encoding: 'utf8' })).toMatchObject({
        status: 0,
        stdout: '',
      });
    },
  );

  test("an editor shows an option's comment", () => {
    const file = path.join(dir, 'd.mts');
    fs.writeFileSync(
      file,
      "import javac from 'gulp-ant-javac'; javac({}); declare const o: import('gulp-ant-javac').Options; o.destdir;",
    );
    const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext });
    const checker = program.getTypeChecker();
    const option = checker.getSymbolAtLocation(program.getSourceFile(file).statements.at(-1).expression);
    expect(ts.displayPartsToString(option.getDocumentationComment(checker))).toMatch(/^Where classes go/);
  });

  test('compile() does not load through2, which makes the stream', () => {
    const loaded = (code) =>
      run(
        process.execPath,
        [
          '-p',
          `const javac = require('gulp-ant-javac'); ${code}; Object.keys(require.cache).some((file) => file.includes('through2'))`,
        ],
        dir,
      ).trim();
    expect([loaded("javac.compile({ srcdir: '.', includes: 'none' })"), loaded('javac()')]).toEqual(['false', 'true']);
  });
});

test('installed from a git URL, it builds itself and compiles a project', { timeout: 600_000 }, () => {
  const p = project({ 'package.json': '{}', 'src/A.java': 'class A {}' });
  run('npm', ['install', `git+${pathToFileURL(REPOSITORY)}`], p.dir);
  run(process.execPath, ['-e', "require('gulp-ant-javac').compile({ srcdir: 'src', destdir: 'out' })"], p.dir);
  expect(p.tree()).toEqual(p.clean());
});

// Runs the gulpfiles of the guide and the README from the packed plugin, and checks that the terminal shows what the pages
// say. With UPDATE_GUIDE set, it writes the output into the pages instead.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { condaJdk } from '../../scripts/support/conda.js';
import { artifact } from '../../scripts/support/downloads.js';
import { cacheServer } from '../support/cache.js';
import { useGradle } from '../support/gradle.js';
import { start, until } from '../support/gulp.js';
import { edit } from '../support/maven.js';
import { copyExample, installPacked } from '../support/packed.js';
import { projectIn, REPOSITORY } from '../support/project.js';
import { freePort } from '../support/servers.js';

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'javac-guide-')));
useGradle();
beforeAll(() => installPacked(root));
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

const TERMINAL = /^```console\n\$ (.*)\n([^]*?)```$/gm;
const SHOP = {
  'src/shop/Prices.java': 'package shop;\n\nclass Prices {\n  static final int TEA = 300;\n}\n',
  'src/shop/Cart.java': 'package shop;\n\nclass Cart {\n  int total() {\n    return Prices.TEA;\n  }\n}\n',
  'src/shop/Main.java': 'package shop;\n\nclass Main {\n  int total = new Cart().total();\n}\n',
};

/** Returns the lines of some output without what differs from run to run: times, and when the program's own lines come. */
const comparable = (text) =>
  text
    .replace(/^\[\d\d:\d\d:\d\d\] /gm, '')
    .replace(/\b[\d.]+ (ms|s|min|μs)\b/g, 'a while')
    .trim()
    .split('\n')
    .filter((line) => line !== '…' && !line.includes('is not ready yet'));

/**
 * Declares the test of a page. `play` gets a folder, with the page's first script as its gulpfile. It must `run` or `begin` each
 * command that the page shows, in order.
 */
function testPage(name, play) {
  test(name, async () => {
    const file = path.join(REPOSITORY, name);
    const page = fs.readFileSync(file, 'utf8');
    const shown = [...page.matchAll(TERMINAL)].map(([, command, output]) => ({ command, output }));
    const port = await freePort();
    const scripts = [...page.matchAll(/^```js\n([^]*?)^```/gm)].map(([, code]) => code.replaceAll('8080', port));
    const p = projectIn(path.join(fs.mkdtempSync(path.join(root, 'page-')), 'shop')).write({
      'gulpfile.mjs': scripts[0],
    });
    const outputs = [];
    const begin = (env) => {
      const [program, ...args] = shown[outputs.length].command.replace('npx ', `${root}/node_modules/.bin/`).split(' ');
      const process = start('sh', ['-c', 'exec "$@" 2>&1', 'sh', program, ...args], {
        cwd: p.dir,
        env: { SERVER_PORT: port, ...env },
      });
      const index = outputs.push('') - 1;
      const keep = () => (outputs[index] = asShown(process.output, p.dir, port));
      return Object.assign(process, { keep });
    };
    const run = async ({ status = 0, env } = {}) => {
      const process = begin(env);
      expect(await process.ended).toMatchObject({ status });
      process.keep();
    };
    const get = (route) => fetch(`http://127.0.0.1:${port}${route}`).then((response) => response.text(), String);
    const useExample = (example, script = scripts[0]) => {
      copyExample(example, p.dir);
      p.write({ 'gulpfile.mjs': script });
    };
    await play({ p, scripts, begin, run, get, useExample });

    expect(outputs).toHaveLength(shown.length);
    if (process.env.UPDATE_GUIDE) {
      const remaining = [...outputs];
      fs.writeFileSync(
        file,
        page.replace(TERMINAL, (_block, command) => `\`\`\`console\n$ ${command}\n${remaining.shift()}\n\`\`\``),
      );
    } else expect(outputs.map(comparable)).toEqual(shown.map(({ output }) => comparable(output)));
  });
}

/** Returns output as a page shows it: from the folder ~/shop, with the usual port, and without Spring's own lines. */
function asShown(output, dir, port) {
  const isSprings = (line) =>
    /^(\d{4}-\d\d-\d\dT|WARNING: |\s*[.\\/(=':]|\s*$)/.test(line) && output.includes(':: Spring Boot ::');
  const lines = output.replaceAll(dir, '~/shop').replaceAll(port, '8080').trimEnd().split('\n');
  return lines
    .map((line) => (isSprings(line) ? '…' : line))
    .filter((line, index, all) => line !== '…' || all[index - 1] !== '…')
    .join('\n');
}

testPage('README.md', async ({ p, scripts, begin, get, useExample }) => {
  useExample('gradle', scripts[1]);
  const dev = begin();
  await dev.saw(/ready/);
  edit(p, 'greetings/src/main/java/greetings/Greetings.java', 'Hello', 'Goodbye');
  await dev.saw(/Swapped/);
  expect(await get('/greeting')).toBe('Goodbye, World');
  dev.keep();
});

test("the README's first gulpfile builds on JDK 11", async () => {
  const [, code] = /^```js\n([^]*?)^```/m.exec(fs.readFileSync(path.join(REPOSITORY, 'README.md'), 'utf8'));
  const p = projectIn(path.join(root, 'on-11')).write({ ...SHOP, 'gulpfile.mjs': code });
  const gulp = start(path.join(root, 'node_modules/.bin/gulp'), ['build'], {
    cwd: p.dir,
    env: { JAVA_HOME: condaJdk(11) },
  });
  expect(await gulp.ended).toMatchObject({ status: 0 });
  expect(p.read('build/shop/Cart.class').readUInt16BE(6)).toBe(44 + 11);
});

testPage('docs/guide/plain-sources.md', async ({ p, run }) => {
  p.write(SHOP);
  await run();
  edit(p, 'src/shop/Prices.java', '300', '350');
  await run();
  edit(p, 'src/shop/Cart.java', 'TEA', 'COFFEE');
  await run({ status: 1 });
});

testPage('docs/guide/maven.md', async ({ p, run, useExample }) => {
  useExample('spring');
  await run();
  edit(p, 'src/main/java/shop/OfferController.java', 'Coffee', 'Cocoa');
  await run();
  await run();
  edit(p, 'src/main/java/shop/OfferController.java', 'Cocoa', 'Coffee');
  const { output } = await start(path.join(root, 'node_modules/.bin/gulp'), ['stream'], { cwd: p.dir }).ended;
  expect(output).toContain('Compiled 1 of 5');
});

testPage('docs/guide/gradle.md', async ({ p, run, useExample }) => {
  useExample('gradle');
  await run();
  edit(p, 'greetings/src/main/java/greetings/Greetings.java', 'Hello', 'Goodbye');
  await run();
});

testPage('docs/guide/running.md', async ({ p, scripts, begin, get, useExample }) => {
  const CONTROLLER = 'src/main/java/shop/OfferController.java';
  const env = { SERVER_ADDRESS: '127.0.0.1' };
  useExample('spring');
  const dev = begin(env);
  await dev.saw(/is ready/);
  edit(p, CONTROLLER, 'Coffee', 'Cocoa');
  await dev.saw(/Swapped/);
  expect(await get('/api/offers')).toContain('Cocoa');
  edit(p, CONTROLLER, '/api/offers', '/offers');
  await dev.saw(/is ready/, 2);
  await until(async () => (await get('/offers')).includes('Cocoa'));
  dev.keep();
  await dev.kill('SIGINT');
  await until(async () => (await get('/offers')).includes('fetch failed'));

  p.write({ 'dev.mjs': scripts[1] });
  const script = begin(env);
  await script.saw(/is ready/);
  edit(p, CONTROLLER, 'Cocoa', 'Coffee');
  await script.saw(/Swapped/);
  script.keep();
});

testPage('docs/guide/processors.md', async ({ p, run }) => {
  const jars = (folder, ...coordinates) =>
    Object.fromEntries(
      coordinates.map(artifact).map((jar) => [`${folder}/${path.basename(jar)}`, fs.readFileSync(jar)]),
    );
  const lombok = 'org.projectlombok:lombok:1.18.42';
  p.write({
    ...SHOP,
    ...jars('lib', lombok, 'org.mapstruct:mapstruct:1.6.3'),
    ...jars(
      'processors',
      lombok,
      'org.projectlombok:lombok-mapstruct-binding:0.2.0',
      'org.mapstruct:mapstruct-processor:1.6.3',
    ),
    'src/shop/Product.java': 'package shop; @lombok.Data public class Product { String name; }',
    'src/shop/Offer.java': 'package shop; @lombok.Data public class Offer { String name; }',
    'src/shop/Offers.java':
      'package shop; @org.mapstruct.Mapper public interface Offers { Offer of(Product product); }',
  });
  await run();
  edit(p, 'src/shop/Cart.java', 'Prices.TEA', '2 * Prices.TEA');
  await run();
  edit(p, 'src/shop/Product.java', 'String name;', 'String name; int cents;');
  await run();
  await run();
});

testPage('docs/guide/ci.md', async ({ p, run }) => {
  const { url } = await cacheServer();
  p.write(SHOP);
  await run({ env: { CI: 'true', CACHE_URL: url, CACHE_TOKEN: 'secret' } });
  ['build', '.gulp-ant-javac'].forEach(p.remove);
  await run({ env: { CI: undefined, CACHE_URL: url, XDG_CACHE_HOME: p.at('../cache') } });
});

testPage('docs/guide/from-ant.md', async ({ p, run }) => {
  p.write(SHOP);
  await run();
  expect(p.list('build')).toEqual(['shop/Cart.class', 'shop/Prices.class']);
});

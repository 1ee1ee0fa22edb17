// Drives examples/spring as a developer would: from the packed plugin, with a browser open on the page.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { browserProgram, startBrowser } from '../support/browser.js';
import { isRunning, start, until } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { edit } from '../support/maven.js';
import { copyExample, installPacked } from '../support/packed.js';
import { freePort, processesIn } from '../support/servers.js';
import { projectIn } from '../support/project.js';

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'javac-spring-')));
beforeAll(() => installPacked(root));
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

const PRODUCT = 'src/main/java/shop/Product.java';

function example(name) {
  copyExample('spring', path.join(root, name));
  return projectIn(path.join(root, name));
}

const gulp = (p, task, options) => start(path.join(root, 'node_modules/.bin/gulp'), [task], { cwd: p.dir, ...options });

test(
  'gulp dev shows each save in the browser, survives broken ones, and leaves no process',
  { timeout: 600_000 },
  async (context) => {
    skipUnless(
      context,
      browserProgram && process.platform === 'linux',
      'it needs Chromium, and Linux to list processes',
    );
    const p = example('dev');
    const port = await freePort();
    const dev = gulp(p, 'dev', { env: { SERVER_PORT: port }, detached: true });
    onTestFinished(() => processesIn(p.dir).forEach((pid) => process.kill(pid, 'SIGKILL')));
    await dev.saw(/Started Application/);
    await dev.saw(/Local: http\S+/);
    const browser = await startBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(/Local: (http\S+)/.exec(dev.output)[1]);
    const shows = (text) => page.getByText(text).waitFor({ timeout: 120_000 });
    // The page is told of changes through a connection that it opens after loading.
    const isListening = () => page.waitForFunction('window.___browserSync___?.socket?.connected');
    const follows = async (text) => {
      await shows(text);
      await isListening();
    };
    await follows('Tea: $3.60');

    edit(p, PRODUCT, '120', '150');
    await follows('Tea: $4.50');
    expect(dev.output).toMatch(/Compiled 1 of 5 sources.*\n.*Swapped shop.Product into the program/);
    edit(p, PRODUCT, 'String name;', 'String name;\n  static final int UNUSED = 1;');
    edit(p, 'src/main/java/shop/OfferController.java', 'Coffee', 'Cocoa');
    await follows('Cocoa: $7.50');
    await dev.saw(/restartedMain.*Started Application/, 2);
    edit(p, 'web/app.ts', '${name}:', '${name} costs');
    await follows('Tea costs $4.50');
    edit(p, 'src/main/resources/static/index.html', '<h1>Offers', '<h1>Drinks');
    await follows('Drinks');

    edit(p, PRODUCT, '150', 'rate');
    await dev.saw(/Product.java:\d+: error: cannot find symbol/);
    edit(p, 'web/app.ts', 'interface Offer {', 'interface Offer {{');
    await dev.saw(/'script' errored/);
    await page.goto(page.url());
    await follows('Tea costs $4.50');
    edit(p, PRODUCT, 'rate', '200');
    await follows('Tea costs $6.00');

    edit(p, 'pom.xml', '1.0-SNAPSHOT', '1.1-SNAPSHOT');
    await dev.saw(/Asking Maven about pom.xml, as pom.xml changed/);
    edit(p, PRODUCT, '200', '100');
    await follows('Tea costs $3.00');

    // A terminal would signal the whole group. This is the harder case.
    const started = processesIn(p.dir);
    expect(started.length).toBeGreaterThanOrEqual(3);
    await dev.kill('SIGINT');
    await until(() => !started.some(isRunning));
  },
);

test('gulp test runs JUnit, and fails when a test does', { timeout: 600_000 }, async () => {
  const p = example('test');
  expect(await gulp(p, 'test').ended).toMatchObject({
    status: 0,
    output: expect.stringMatching(/Tests run: 1, Failures: 0/),
  });
  edit(p, PRODUCT, '120', '150');
  expect(await gulp(p, 'test').ended).toMatchObject({
    status: 1,
    output: expect.stringMatching(/but was: .*cents=450/),
  });
});

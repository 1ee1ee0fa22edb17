// program() with Spring's devtools, on real libraries, and on other JDKs.
import { unzipSync } from 'fflate';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { condaJdk } from '../../scripts/support/conda.js';
import { artifact, guava, withDependencies } from '../../scripts/support/downloads.js';
import { jdkFrom, skipUnless } from '../support/jdks.js';
import { edit } from '../support/maven.js';
import { app, captureLog, programFor, server } from '../support/programs.js';
import { project } from '../support/project.js';
import { randomSwaps } from '../support/random-swaps.js';
import { freePort } from '../support/servers.js';
import { logged } from '../support/stream.js';

describe("with Spring Boot's devtools", () => {
  const FILE = 'src/shop/Shop.java';
  const SHOP = `package shop;
    import org.springframework.boot.*; import org.springframework.web.bind.annotation.*;
    @org.springframework.boot.autoconfigure.SpringBootApplication @RestController
    public class Shop {
      static String greeting = "hello";
      /*members*/
      public static void main(String[] args) { SpringApplication.run(Shop.class, args); }
      @GetMapping("/") String index() { return greeting + " one"; }
      @GetMapping("/pid") long pid() { return ProcessHandle.current().pid(); }
    }`;

  async function shop(version, files) {
    const classpath = withDependencies(
      ...['starter-web', 'devtools'].map((name) => `org.springframework.boot:spring-boot-${name}:${version}`),
    );
    const p = project({ [FILE]: SHOP, ...files });
    const port = await freePort();
    const args = [`--server.port=${port}`, '--server.address=127.0.0.1', '--spring.devtools.livereload.enabled=false'];
    args.push('--logging.level.root=off', '--spring.main.banner-mode=off');
    const jvmargs = '-XX:TieredStopAtLevel=1';
    const controls = programFor({ basedir: p.dir, destdir: 'out', classpath, args, jvmargs, ready: port });
    const get = (route = '/') => fetch(`http://127.0.0.1:${port}${route}`, { headers: { connection: 'close' } });
    const build = () => p.compile({ classpath });
    await build();
    return {
      ...p,
      ...controls,
      log: captureLog(),
      get: (route) => get(route).then((response) => response.text()),
      async edit(from, to) {
        edit(p, FILE, from, to);
        await build();
        return controls.update();
      },
    };
  }

  test.each(['4.2.0', '2.7.18'])(
    'of %s, swaps and restarts take turns in one JVM, until a start fails',
    async (version) => {
      const s = await shop(version);
      expect([await s.update(), await s.get()]).toEqual(['started', 'hello one']);
      const pid = await s.get('/pid');
      expect([await s.edit('one', 'two'), await s.get()]).toEqual(['swapped', 'hello two']);
      expect([await s.edit('hello', 'hi'), await s.get()]).toEqual(['restarted', 'hi two']);
      expect([await s.edit('two', 'three'), await s.get()]).toEqual(['swapped', 'hi three']);
      const added =
        '/*members*/ static class Words { static String get() { return "new"; } } @GetMapping("/new") String more() { return Words.get(); }';
      expect([await s.edit('/*members*/', added), await s.get('/new')]).toEqual(['restarted', 'new']);
      expect([await s.edit('"new";', '"newer";'), await s.get('/new')]).toEqual(['swapped', 'newer']);
      expect(await s.get('/pid')).toBe(pid);

      const failing = 'Shop() { throw new IllegalStateException(); }';
      await expect(s.edit('/*members*/', failing)).rejects.toThrow('failed in its restart through devtools');
      expect([await s.edit(failing, ''), await s.get()]).toEqual(['started', 'hi three']);
      expect(s.log.error).toEqual([]);
    },
  );

  test('a folder that they leave out gets a new JVM, and run() fails as it should', async () => {
    const s = await shop('4.2.0', { 'out/META-INF/spring-devtools.properties': 'restart.exclude.own=/out/' });
    await s.update();
    const pid = await s.get('/pid');
    expect([await s.edit('hello', 'hi'), await s.get()]).toEqual(['restarted', 'hi one']);
    expect(await s.get('/pid')).not.toBe(pid);
    await expect(s.run()).rejects.toThrow('ended with status 1');
  });
});

test.for([
  ['Guava', () => [artifact('com.google.guava:guava:33.5.0-jre'), guava().classpath]],
  ["Kotlin's library", () => [artifact('org.jetbrains.kotlin:kotlin-stdlib:2.1.0'), []]],
  ['classes for Java 1.2', () => [artifact('junit:junit:3.8.1'), []]],
])('with probes, the JVM verifies every class of %s', async ([, find]) => {
  const [jar, classpath] = find();
  const isClass = ({ name }) => name.endsWith('.class') && !name.startsWith('META-INF');
  const classes = Object.entries(unzipSync(fs.readFileSync(jar), { filter: isClass }));
  // Asking for a class's methods links it, and so has it verified.
  const answer = `int count = 0;
    for (String name : line.split(",")) { Class.forName(name, false, App.class.getClassLoader()).getDeclaredMethods(); count++; }
    return "verified " + count;`;
  const files = Object.fromEntries(classes.map(([name, bytes]) => [`library/${name}`, bytes]));
  const s = await server(
    { ...files, 'src/App.java': app({ answer }) },
    { classpath: ['library', ...classpath], main: 'Server' },
  );
  await s.update();
  const names = classes.map(([name]) => name.slice(0, -'.class'.length).replaceAll('/', '.'));
  expect(await s.ask(names.join())).toBe(`verified ${classes.length}`);
});

test('on JDK 11, a server answers as a fresh start does after random edits', async () => {
  const totals = await logged(() => randomSwaps({ seed: 100, steps: 25, javaHome: condaJdk(11) }));
  expect(totals.swapped).toBeGreaterThan(2);
});

test('on JDK 8 there is no agent, which is said, and the program restarts', async () => {
  const javaHome = condaJdk(8);
  const s = await server({}, { javaHome }, { javaHome });
  await s.update();
  expect([await s.edit('src/App.java', 'one', 'two'), await s.ask()]).toEqual(['restarted', 'two']);
  expect(s.log.warn).toContainEqual(expect.stringContaining('needs JDK 11 or later'));
});

test('on JDK 25, an instance main method is found', async (context) => {
  const javaHome = jdkFrom(25)?.home;
  skipUnless(context, javaHome, 'it needs JDK 25');
  const p = project({
    'src/Hello.java': 'void main() throws Exception { Files.writeString(Path.of("said"), "hello"); }',
  });
  await p.compile({ javaHome });
  await programFor({ basedir: p.dir, destdir: 'out', javaHome }).run();
  expect(String(p.read('said'))).toBe('hello');
});

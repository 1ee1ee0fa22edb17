import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { useOwnDaemons } from '../support/daemons.js';
import { jdk, skipUnless } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';

useOwnDaemons();

/**
 * Returns a project whose processor runs `body`, and a function that builds it from scratch. That resolves to the JVM's
 * id, and to what the processor left in `seen`. The processor has the build's name in `name`, and `meet(step)` waits
 * until the builds "a" and "b" have both reached that step.
 */
function processorProject(body, mode = {}) {
  const p = project({ 'src/A.java': 'class A {}', 'steps/': '' });
  const { compilerarg } = processor(
    p,
    `String name = processingEnv.getOptions().get("name"); Object seen = "";
    File steps = new File(${JSON.stringify(p.at('steps'))});
    class Steps { void meet(String step) throws Exception {
      new File(steps, step + name).createNewFile();
      while (!new File(steps, step + "a").exists() || !new File(steps, step + "b").exists()) Thread.sleep(10);
    } }
    try { ${body.replaceAll('meet(', 'new Steps().meet(')} } catch (Exception e) { throw new IllegalStateException(e); }
    resource("seen", seen); resource("pid", ProcessHandle.current().pid());`,
  );
  const build = async (name) => {
    await p.compile({ ...mode, jobs: 2, destdir: name, compilerarg: [...compilerarg, `-Aname=${name}`, '-nowarn'] });
    return { seen: String(p.read(`${name}/seen`)), pid: Number(p.read(`${name}/pid`)) };
  };
  return { p, build };
}

const LOGGER = 'java.util.logging.Logger.getLogger("")';
const SECURITY = 'java.security.Security';
const MBEANS = 'java.lang.management.ManagementFactory.getPlatformMBeanServer()';

test.each([
  ['a property that is set', 'System.getProperty("mine")', 'System.setProperty("mine", "x")'],
  ['a property that is cleared', 'System.getProperty("user.name")', 'System.clearProperty("user.name")'],
  [
    'logging',
    `${LOGGER}.getLevel() + " " + ${LOGGER}.getHandlers().length`,
    `${LOGGER}.setLevel(java.util.logging.Level.OFF); ${LOGGER}.addHandler(new java.util.logging.ConsoleHandler())`,
  ],
  [
    'the ordinary use of the JDK',
    'new Properties(System.getProperties()).stringPropertyNames().contains("java.home")',
    `new Date().toString(); java.security.MessageDigest.getInstance("MD5"); ${SECURITY}.getProviders();
    java.net.ProxySelector.getDefault(); List.of(1, 2, 3).parallelStream().forEach(Object::toString); System.out.close();
    var pool = java.util.concurrent.Executors.newSingleThreadExecutor(); pool.submit(() -> 1).get(); pool.shutdown();
    pool.awaitTermination(1, java.util.concurrent.TimeUnit.MINUTES)`,
  ],
])('the next compile has the same JVM, and sees nothing of %s', async (_what, look, change) => {
  const { build } = processorProject(`seen = ${look}; ${change};`);
  expect(await build('a')).toEqual(await build('b'));
});

test.each([
  [
    'all properties',
    'System.getProperty("mine")',
    'var all = new Properties(); all.putAll(System.getProperties()); all.put("mine", "x"); System.setProperties(all)',
  ],
  ['a property that the JDK reads once', 'System.getProperty("jdk.mine")', 'System.setProperty("jdk.mine", "x")'],
  ['a locale', 'String.format("%.1f", 0.5)', 'Locale.setDefault(Locale.Category.FORMAT, new Locale("de", "LU"))'],
  ['the time zone', 'TimeZone.getDefault().getID()', 'TimeZone.setDefault(TimeZone.getTimeZone("GMT+01:23"))'],
  ['the input', 'System.in.available()', 'System.setIn(new ByteArrayInputStream(new byte[9]))'],
  [
    'the handler of exceptions',
    'Thread.getDefaultUncaughtExceptionHandler()',
    'Thread.setDefaultUncaughtExceptionHandler((t, e) -> {})',
  ],
  ['the factory of URL handlers', '""', 'java.net.URL.setURLStreamHandlerFactory(protocol -> null)'],
  [
    'the cookies',
    'java.net.CookieHandler.getDefault()',
    'java.net.CookieHandler.setDefault(new java.net.CookieManager())',
  ],
  ['a security property', `${SECURITY}.getProperty("mine")`, `${SECURITY}.setProperty("mine", "x")`],
  [
    'a security provider',
    `${SECURITY}.getProvider("mine")`,
    `${SECURITY}.addProvider(new java.security.Provider("mine", "1", "") {})`,
  ],
  [
    'an MBean',
    '""',
    `${MBEANS}.registerMBean(new javax.management.timer.Timer(), new javax.management.ObjectName("a:b=c"))`,
  ],
  ['the JDBC drivers', '""', 'java.sql.DriverManager.getDrivers()'],
  ['a thread', 'Thread.getAllStackTraces().keySet().toString().contains("stray")', 'new Timer("stray")'],
])('a compile that changes %s leaves the next one a new JVM', async (_what, look, change) => {
  const { build } = processorProject(`seen = ${look}; ${change};`);
  const [first, second] = [await build('a'), await build('b')];
  expect(second.seen).toBe(first.seen);
  expect(second.pid).not.toBe(first.pid);
});

test('each compile can load the same native library', async (context) => {
  skipUnless(context, process.platform === 'linux', 'the test copies a library of the JDK for Linux');
  const { p, build } = processorProject('System.load(new File(steps, "libmine.so").getPath());');
  fs.copyFileSync(path.join(jdk.home, 'lib/libprefs.so'), p.at('steps/libmine.so'));
  expect((await build('a')).pid).not.toBe((await build('b')).pid);
});

test('a compile that crashes on something that a JVM allows only once is repeated in a new one', async () => {
  const { build } = processorProject('java.net.DatagramSocket.setDatagramSocketImplFactory(() -> null);');
  expect((await build('a')).pid).not.toBe((await build('b')).pid);
});

describe.each([{}, { daemon: true }])('with %j', (mode) => {
  test('compiles that run at once share the JVM, each with its own properties', async () => {
    const body = 'System.setProperty("mine", name); meet("set"); seen = System.getProperty("mine");';
    const { build } = processorProject(body, mode);
    const [a, b] = await Promise.all([build('a'), build('b')]);
    expect([a.seen, b.seen, a.pid]).toEqual(['a', 'b', b.pid]);
  });

  test('a task in the common pool has the properties of its compile too', async () => {
    const { build } = processorProject(
      `System.setProperty("mine", name); meet("set"); var answer = new java.util.concurrent.LinkedBlockingQueue<String>();
      java.util.concurrent.ForkJoinPool.commonPool().execute(() -> answer.add(System.getProperty("mine")));
      seen = answer.take(); meet("seen");`,
      mode,
    );
    expect(await Promise.all([build('a'), build('b')])).toMatchObject([{ seen: 'a' }, { seen: 'b' }]);
  });

  test('a compile that ran beside a change of the locale is repeated, without its first outputs', async () => {
    const { p, build } = processorProject(
      `if (name.equals("a")) Locale.setDefault(new Locale("eo"));
      meet("set"); seen = Locale.getDefault().getLanguage().equals("eo"); resource("saw-" + seen, ""); meet("seen");`,
      mode,
    );
    await Promise.all([build('a'), build('b')]);
    expect([p.list('a'), p.list('b')]).toEqual([true, false].map((saw) => ['A.class', 'pid', `saw-${saw}`, 'seen']));
  });

  test('shutdown hooks run and files are deleted before the outputs are taken', async () => {
    const { p, build } = processorProject(
      `File late = new File(filer.getResource(StandardLocation.CLASS_OUTPUT, "", "late").toUri());
      Runtime.getRuntime().addShutdownHook(new Thread(() -> new File(late + ".tmp").renameTo(late)));
      resource("late.tmp", ""); resource("scrap", ""); new File(late.getParent(), "scrap").deleteOnExit();`,
      mode,
    );
    await build('a');
    expect(p.list('a')).toEqual(['A.class', 'late', 'pid', 'seen']);
  });

  test('a kept JVM has the variables of the build, not those that it started with', async () => {
    const { build } = processorProject('seen = System.getenv("SHADE") + " " + System.getenv().get("SHADE");', mode);
    const { pid } = await build('a');
    vi.stubEnv('SHADE', 'a=b');
    expect(await build('b')).toEqual({ pid, seen: 'a=b a=b' });
    vi.stubEnv('SHADE', undefined);
    expect(await build('c')).toEqual({ pid, seen: 'null null' });
  });

  test('so has a program that a processor starts', async () => {
    const command = [process.execPath, '-p', 'process.env.SHADE'].map((word) => JSON.stringify(word));
    const body = `seen = new String(new ProcessBuilder(${command.join()}).start().getInputStream().readAllBytes()).trim();`;
    const { build } = processorProject(body, mode);
    await build('a');
    vi.stubEnv('SHADE', 'teal');
    expect((await build('b')).seen).toBe('teal');
  });
});

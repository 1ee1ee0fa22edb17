import { beforeEach, expect, test } from 'vitest';
import { buildWith, chain, checkout, countsOf } from '../support/cache.js';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import {
  BOOT,
  build,
  classesOf,
  dependencies,
  dependency,
  edit,
  gav,
  mavensClasses,
  modules,
  pom,
  SPRING_PROCESSORS,
} from '../support/maven.js';
import { NGINX, startNginx } from '../support/nginx.js';
import { project } from '../support/project.js';
import { freePort } from '../support/servers.js';

beforeEach((context) => skipUnless(context, NGINX, 'it needs nginx'));

test('CI pushes, and others get hits and near misses without a password', async () => {
  const { home, reader, pusher } = await startNginx();
  const p = project(chain(30));
  const refused = await buildWith(checkout(p), { ...reader, push: true });
  expect([refused.log.warn, home.list('root')]).toEqual([[expect.stringContaining('answered 401')], []]);

  expect((await buildWith(p, pusher)).log.warn).toEqual([]);
  for (const [changes, compiled] of [
    [{}, 0],
    [chain(2, 1), 2],
  ]) {
    const q = checkout(p, changes);
    expect(countsOf(await buildWith(q, reader))).toEqual({ compiled, restored: 30 - compiled });
    expect(q.tree()).toEqual(q.clean());
  }
  expect(home.list('root')).toHaveLength(3);
});

test("an entry above the server's limit costs one warning", async () => {
  const { pusher } = await startNginx({ limit: '1k' });
  expect((await buildWith(project(chain(30)), pusher)).log.warn).toEqual([expect.stringContaining('413')]);
});

test('https needs a certificate that Node trusts', async () => {
  const { home, pusher } = await startNginx({ isSecure: true });
  const run = async (env) =>
    (await runGulp(withGulp(project(chain(3)), pipeTask({ destdir: 'out', buildcache: pusher })), [], { env })).output;
  expect(await run()).toContain('set NODE_EXTRA_CA_CERTS');
  const trusting = { NODE_EXTRA_CA_CERTS: home.at('cert') };
  expect(await run(trusting)).not.toContain('build cache');
  expect(await run(trusting)).toContain('restored 3');
});

test('the modules of a pom with Spring, Lombok and MapStruct are shared', async () => {
  const { reader, pusher } = await startNginx();
  const libraries = [
    'org.springframework.boot:spring-boot',
    'org.mapstruct:mapstruct:1.6.3',
    dependency('org.projectlombok:lombok'),
  ];
  const child = (name, body = '') =>
    `<project><modelVersion>4.0.0</modelVersion><parent>${gav(':top:1.0')}</parent><artifactId>${name}</artifactId>${body}</project>`;
  const plain = Object.entries(chain(8)).map(([file, text]) => [file.replace('src/', 'app/src/main/java/'), text]);
  const p = project({
    'pom.xml': pom('top', BOOT + modules('core', 'app') + dependencies(...libraries), {
      properties: '<java.version>17</java.version>',
      compiler: SPRING_PROCESSORS,
    }),
    'lombok.config': 'lombok.accessors.chain = true',
    'core/pom.xml': child('core'),
    'core/src/main/java/core/Shop.java': `package core; @lombok.Data
      @org.springframework.boot.context.properties.ConfigurationProperties("shop") public class Shop { String name; }`,
    'app/pom.xml': child('app', dependencies(':core:1.0')),
    'app/src/main/java/app/Sign.java': 'package app; public record Sign(String name) {}',
    'app/src/main/java/app/Signs.java':
      'package app; @org.mapstruct.Mapper public interface Signs { Sign of(core.Shop shop); }',
    ...Object.fromEntries(plain),
  });
  expect((await build(p, { buildcache: pusher })).log.warn).toEqual([]);

  const q = checkout(p);
  expect(countsOf(await build(q, { buildcache: reader }))).toEqual({ compiled: 0, restored: 11 });
  for (const folder of ['core/target', 'app/target']) expect(q.tree(folder)).toEqual(p.tree(folder));
  expect(q.list('core/target')).toContain('classes/META-INF/spring-configuration-metadata.json');

  const ahead = checkout(p);
  edit(ahead, 'app/src/main/java/p/C3.java', 'return 0', 'return new app.SignsImpl().hashCode()');
  expect(countsOf(await build(ahead, { buildcache: reader }))).toEqual({ compiled: 1, restored: 10 });
  expect(classesOf(ahead.dir)).toEqual(mavensClasses(ahead));

  const down = await build(checkout(p), { buildcache: { url: `http://127.0.0.1:${await freePort()}/` } });
  expect(down.log.warn).toEqual([expect.stringContaining('cannot be reached')]);
});

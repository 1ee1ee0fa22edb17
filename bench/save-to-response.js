import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { classpath, compile, program } from 'gulp-ant-javac';
import { endProcesses, start, startGulp, withGulp } from '../test/support/gulp.js';
import { jdk } from '../test/support/jdks.js';
import { BOOT, dependencies, gav } from '../test/support/maven.js';
import { project } from '../test/support/project.js';
import { freePort } from '../test/support/servers.js';
import { median, table, time, timeUntil } from './measure.js';

const PROJECT = { pom: 'pom.xml', prepare: true };
const FOLDER = 'src/main/java/shop';
const ENTITIES = ['Article', 'Basket', 'Customer', 'Delivery', 'Invoice', 'Review', 'Supplier'];

/** The first word of an answer comes from a method's body, and the second from a constant. */
const service = (name, body = 0, constant = 0) => `package shop;
  @org.springframework.stereotype.Service @org.springframework.transaction.annotation.Transactional
  public class ${name}Service {
    private static final String CONSTANT = "constant${constant}";
    private final ${name}Repository repository;
    ${name}Service(${name}Repository repository) { this.repository = repository; }
    public String describe() { return "body${body} " + CONSTANT + " " + repository.findByName("a").size(); }
  }`;

const filesFor = (name) => ({
  [`${FOLDER}/${name}.java`]: `package shop; import jakarta.persistence.*;
    @Entity public class ${name} { @Id @GeneratedValue Long id; String name; }`,
  [`${FOLDER}/${name}Repository.java`]: `package shop;
    public interface ${name}Repository extends org.springframework.data.jpa.repository.JpaRepository<${name}, Long> {
      java.util.List<${name}> findByName(String name); }`,
  [`${FOLDER}/${name}Service.java`]: service(name),
  [`${FOLDER}/${name}Controller.java`]: `package shop; import org.springframework.web.bind.annotation.*;
    @RestController public class ${name}Controller {
      private final ${name}Service service;
      ${name}Controller(${name}Service service) { this.service = service; }
      @GetMapping("/${name}") String get() { return service.describe(); }
    }`,
});

/** A Spring Boot application with JPA and 29 sources. */
function shop(...starters) {
  const own = ['starter-webmvc', 'starter-data-jpa', ...starters].map(
    (name) => `org.springframework.boot:spring-boot-${name}`,
  );
  return project({
    'pom.xml': `<project><modelVersion>4.0.0</modelVersion>${BOOT}${gav(':shop:1.0')}${dependencies(...own, 'com.h2database:h2')}</project>`,
    'src/main/resources/application.properties': 'server.address=127.0.0.1',
    [`${FOLDER}/Application.java`]: `package shop;
      @org.springframework.boot.autoconfigure.SpringBootApplication public class Application {
        public static void main(String[] args) { org.springframework.boot.SpringApplication.run(Application.class, args); } }`,
    ...Object.assign({}, ...ENTITIES.map(filesFor)),
  });
}

const answerAt = (port) =>
  fetch(`http://127.0.0.1:${port}/Article`, { headers: { connection: 'close' } })
    .then((response) => response.text())
    .catch(() => '');

/** Starts a copy with devtools under watch(). It is run by program(), or else left to devtools. */
async function serve(isOurs) {
  const port = await freePort();
  const args = [`--server.port=${port}`];
  const listener = isOurs ? `javac.program(${JSON.stringify({ ...PROJECT, args, ready: port })}).update` : 'undefined';
  const p = withGulp(shop('devtools'), `exports.default = () => javac.watch(${JSON.stringify(PROJECT)}, ${listener});`);
  let server = startGulp(p);
  await server.saw(/Compiled 29 of/);
  if (!isOurs) {
    const jars = await classpath({ basedir: p.dir, pom: 'pom.xml', scope: 'runtime' });
    const polling = ['poll-interval=100ms', 'quiet-period=50ms'].map((each) => `--spring.devtools.restart.${each}`);
    server = start(jdk.java, ['-cp', jars.join(path.delimiter), 'shop.Application', ...args, ...polling]);
  }
  await server.saw(/Started Application/);
  await answerAt(port);
  return { p, port, server, isOurs, times: [] };
}

/** Returns the median times of both sides. Each kind of edit gets new JVMs, as restarts become quicker with practice. */
async function timesOfEdit(kind, saves) {
  const sides = [await serve(true), await serve(false)];
  await sleep(5000);
  const version = { body: 0, constant: 0 };
  for (let save = 0; save < saves; save++) {
    version[kind]++;
    for (const { p, port, server, isOurs, times } of sides) {
      server.output = '';
      p.write({ [`${FOLDER}/ArticleService.java`]: service('Article', version.body, version.constant) });
      const expected = `body${version.body} constant${version.constant} 0`;
      times.push(await timeUntil(async () => (await answerAt(port)) === expected, 10));
      await server.saw(isOurs && kind === 'body' ? /Swapped/ : /Started Application/);
      // The JVM goes on optimising after a restart, which would slow the other side down.
      await sleep(3000);
    }
  }
  await endProcesses();
  return sides.map(({ times }) => median(times));
}

export async function saveToResponse(saves) {
  const row = async (name, kind, target) => {
    const [ours, theirs] = await timesOfEdit(kind, saves);
    return [name, `${ours.toFixed(2)} s`, `${theirs.toFixed(2)} s`, (ours / theirs).toFixed(2), target];
  };
  table([
    ['from a save to the response', 'program()', 'devtools alone', 'ratio', 'target'],
    await row('a body edit', 'body', 0.2),
    await row('an edit that needs a restart', 'constant', 1),
  ]);
}

/** From the call to the open port, in a new JVM. With `swap: false` and no devtools, it has no agent. */
export async function startUp(starts) {
  const { dir } = shop();
  await compile({ basedir: dir, ...PROJECT });
  const port = await freePort();
  const options = {
    basedir: dir,
    ...PROJECT,
    args: [`--server.port=${port}`, '--logging.level.root=off', '--spring.main.banner-mode=off'],
    ready: port,
  };
  const sides = [true, false].map((swap) => ({ ...program({ ...options, swap }), times: [] }));
  for (let turn = -1; turn < starts; turn++) {
    for (const { update, stop, times } of sides) {
      const seconds = await time(update);
      await stop();
      if (turn >= 0) times.push(seconds);
    }
  }
  const [withAgent, without] = sides.map(({ times }) => median(times));
  table([
    ['start-up', 'with the agent', 'without', 'ratio', 'target'],
    ['a new JVM', `${withAgent.toFixed(2)} s`, `${without.toFixed(2)} s`, (withAgent / without).toFixed(2), 1.1],
  ]);
}

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { compile } from 'gulp-ant-javac';
import { jdk } from './jdks.js';
import { hashTree, listFiles, project } from './project.js';
import { logged } from './stream.js';

export const BOOT = `<parent><groupId>org.springframework.boot</groupId><artifactId>spring-boot-starter-parent</artifactId>
  <version>4.2.0</version><relativePath/></parent>`;
export const GROUP = 'gulpantjavac.test';

/** `group:artifact:version`, where the version may be left out, as elements. */
export function gav(coordinates) {
  const [group, name, version] = coordinates.split(':');
  return `<groupId>${group || GROUP}</groupId><artifactId>${name}</artifactId>${version ? `<version>${version}</version>` : ''}`;
}

export const dependency = (coordinates, more = '') => `<dependency>${gav(coordinates)}${more}</dependency>`;
export const dependencies = (...items) =>
  `<dependencies>${items.map((item) => (item.startsWith('<') ? item : dependency(item))).join('')}</dependencies>`;
export const modules = (...names) =>
  `<packaging>pom</packaging><modules>${names.map((name) => `<module>${name}</module>`).join('')}</modules>`;
export const plugin = (coordinates, body) => `<plugin>${gav(coordinates)}${body}</plugin>`;
export const execution = (goal, configuration = '', more = '') =>
  `<execution>${more}<goals><goal>${goal}</goal></goals><configuration>${configuration}</configuration></execution>`;

export const ANTLR = plugin('org.antlr:antlr4-maven-plugin:4.13.2', `<executions>${execution('antlr4')}</executions>`);
export const ANTLR_RUNTIME = 'org.antlr:antlr4-runtime:4.13.2';
export const FILTERED =
  '<resources><resource><directory>src/main/resources</directory><filtering>true</filtering></resource></resources>';

/** The compiler plugin's configuration for Lombok, MapStruct and Spring's processor, with versions from `BOOT`. */
export const SPRING_PROCESSORS = `<annotationProcessorPaths>${[
  'org.projectlombok:lombok',
  'org.projectlombok:lombok-mapstruct-binding:0.2.0',
  'org.mapstruct:mapstruct-processor:1.6.3',
  'org.springframework.boot:spring-boot-configuration-processor',
]
  .map((each) => `<path>${gav(each)}</path>`)
  .join('')}</annotationProcessorPaths>`;

/** A pom for Java 17. `compiler` is the compiler plugin's configuration. */
export function pom(
  name,
  body = '',
  { compiler = '', version = '3.14.0', executions = '', plugins = '', build = '', properties } = {},
) {
  return `<project><modelVersion>4.0.0</modelVersion>${gav(`:${name}:1.0`)}${body}
    <properties><project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
      ${properties ?? '<maven.compiler.release>17</maven.compiler.release>'}</properties>
    <build>${build}<plugins>${plugins}
      ${plugin(`org.apache.maven.plugins:maven-compiler-plugin:${version}`, `<configuration>${compiler}</configuration><executions>${executions}</executions>`)}
    </plugins></build></project>`;
}

/** Runs the real Maven. */
export const mvn = (dir, ...args) =>
  execFileSync('mvn', ['-q', '-B', ...args], {
    cwd: dir,
    encoding: 'utf8',
    env: { ...process.env, JAVA_HOME: jdk.home },
  });

/** Builds with `pom`, and adds to the result the log, how often Maven was asked, and why it `ran` steps. */
export async function build(p, options) {
  const result = await logged(() => compile({ basedir: p.dir, pom: 'pom.xml', ...options }));
  const asked = result.log.info.filter((line) => line.startsWith('Asking Maven')).length;
  return { ...result, asked, ran: result.log.info.flatMap((line) => /Running (.* in Maven.*)/.exec(line)?.[1] ?? []) };
}

/** Hashes of the classes below all `target` folders. Maven spells empty package-info classes in its own way. */
export const classesOf = (dir) =>
  Object.fromEntries(
    Object.entries(hashTree(dir)).filter(([name]) => /(^|\/)target\/.*(?<!package-info)\.class$/.test(name)),
  );

/** What Maven itself makes of a copy of the project. */
export const mavensClasses = (p, ...args) => classesOf(builtByMaven(p, ...args));

/** Hashes of all files in the class folders, apart from those that Maven spells in its own way or keeps for itself. */
export const outputsOf = (dir) =>
  Object.fromEntries(
    Object.entries(hashTree(dir)).filter(
      ([name]) =>
        /(^|\/)target\/(test-)?classes\//.test(name) &&
        !/(package-info\.class|jpms\.args|module-info-patch\.args)$/.test(name),
    ),
  );

/** Has Maven build a fresh copy of the project, and returns the copy's folder. */
export function builtByMaven(p, ...args) {
  const copy = project();
  fs.cpSync(p.dir, copy.dir, {
    recursive: true,
    filter: (file) => !/^(target|\.gulp-ant-javac)$/.test(path.basename(file)),
  });
  mvn(copy.dir, ...args, 'test-compile');
  return copy.dir;
}

/** Puts a jar of these sources, with its pom, into a repository's folder. */
export async function publish(repository, coordinates, sources, body = '') {
  const [, name, version] = coordinates.split(':');
  const library = project(Object.fromEntries(Object.entries(sources).map(([file, text]) => [`src/${file}`, text])));
  await library.compile({ release: 17 });
  const start = path.join(repository, ...GROUP.split('.'), name, version, `${name}-${version}`);
  fs.mkdirSync(path.dirname(start), { recursive: true });
  const entries = listFiles(library.at('out')).map((file) => [file, library.read(`out/${file}`)]);
  fs.writeFileSync(`${start}.jar`, zipSync(Object.fromEntries(entries)));
  fs.writeFileSync(`${start}.pom`, `<project><modelVersion>4.0.0</modelVersion>${gav(coordinates)}${body}</project>`);
  return `${start}.jar`;
}

export const edit = (p, file, from, to) => {
  const text = String(p.read(file));
  if (!text.includes(from)) throw new Error(`${file} does not hold ${from}`);
  p.write({ [file]: text.replace(from, () => to) });
};

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';

const CACHE = path.resolve(import.meta.dirname, '../../.cache/maven');

/** The path of a jar, `group:artifact:version[:classifier[:type]]`, which Maven fetches on first use. */
export function artifact(coordinates) {
  const [group, name, version, classifier, type = 'jar'] = coordinates.split(':');
  const file = path.join(CACHE, `${[name, version, classifier].filter(Boolean).join('-')}.${type}`);
  if (fs.existsSync(file)) return file;
  const wanted = [group, name, version, type, classifier].filter(Boolean).join(':');
  makeWithMaven(file, (folder) => ['dependency:copy', `-Dartifact=${wanted}`, `-DoutputDirectory=${folder}`]);
  return file;
}

/** The jars of these artifacts and of their dependencies, in Maven's order. */
export function withDependencies(...coordinates) {
  const folder = path.join(CACHE, createHash('sha1').update(coordinates.join()).digest('hex').slice(0, 12));
  const read = () => fs.readFileSync(path.join(folder, 'classpath'), 'utf8').split(path.delimiter);
  if (fs.existsSync(path.join(folder, 'classpath')) && read().every(fs.existsSync)) return read();
  makeWithMaven(path.join(folder, 'classpath'), (scratch) => {
    fs.writeFileSync(
      path.join(scratch, 'pom.xml'),
      `<project><modelVersion>4.0.0</modelVersion>${gav('test:test:1')}
        <dependencies>${coordinates.map((each) => `<dependency>${gav(each)}</dependency>`).join('')}</dependencies></project>`,
    );
    return ['dependency:build-classpath', '-Dmdep.outputFile=classpath'];
  });
  return read();
}

/**
 * Has Maven write a file in a scratch folder, and then renames it into place, so that a test in another process never
 * reads half of it. `prepare` gets that folder, and returns Maven's arguments.
 */
function makeWithMaven(file, prepare) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const scratch = fs.mkdtempSync(path.join(CACHE, 'scratch-'));
  try {
    execFileSync('mvn', ['-q', '-B', ...prepare(scratch)], { cwd: scratch, stdio: ['ignore', 2, 2] });
    fs.renameSync(path.join(scratch, path.basename(file)), file);
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

function gav(coordinates) {
  const [group, name, version] = coordinates.split(':');
  return `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
}

/** The Java sources in a zip, by their names below `prefix`. Module descriptors are left out. */
export function sourcesIn(zip, prefix = '') {
  const filter = ({ name }) => name.startsWith(prefix) && name.endsWith('.java') && !name.endsWith('module-info.java');
  return Object.fromEntries(
    Object.entries(unzipSync(fs.readFileSync(zip), { filter })).map(([name, bytes]) => [
      `src/${name.slice(prefix.length)}`,
      Buffer.from(bytes),
    ]),
  );
}

export const commonsLang = (version = '3.20.0') => ({
  files: sourcesIn(artifact(`org.apache.commons:commons-lang3:${version}:sources`)),
  classpath: [],
});

export const guava = (version = '33.5.0') => ({
  files: sourcesIn(artifact(`com.google.guava:guava:${version}-jre:sources`)),
  classpath: [
    'com.google.guava:failureaccess:1.0.3',
    'org.jspecify:jspecify:1.0.0',
    'com.google.errorprone:error_prone_annotations:2.42.0',
    'com.google.j2objc:j2objc-annotations:3.1',
  ].map(artifact),
});

/** Nearly every class is written with Lombok, most of them with @SuperBuilder. */
export function telegram(version = '9.0.0') {
  const lombok = artifact('org.projectlombok:lombok:1.18.48');
  const [, ...libraries] = withDependencies('org.telegram:telegrambots-meta:9.0.0');
  return {
    files: sourcesIn(artifact(`org.telegram:telegrambots-meta:${version}:sources`)),
    classpath: [...libraries, lombok],
    args: ['-processorpath', lombok],
  };
}

/** The JDK's class file API, ported to Java 17: sealed interfaces, records and patterns throughout. */
export function classfile(version = '25.1') {
  const jar = artifact(`io.github.dmlloyd:jdk-classfile-backport:${version}:sources`);
  // The snippets belong to its Javadoc.
  const files = Object.fromEntries(
    Object.entries(sourcesIn(jar)).filter(([name]) => !name.includes('/snippet-files/')),
  );
  // Only in a module may a sealed type permit classes of other packages.
  files['src/module-info.java'] = Buffer.from(unzipSync(fs.readFileSync(jar))['module-info.java']);
  return { files, classpath: [] };
}

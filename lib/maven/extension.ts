import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hash, keyOf } from '../system/hash.js';
import type { Jdk } from '../system/jdk.js';
import { nameUnder } from '../system/paths.js';
import { jvmFailure, WITHOUT_USER_FLAGS, runProgram } from '../system/process.js';
import { withScratch } from '../system/scratch.js';
import { isFile } from '../system/stat.js';
import { markUsed, removeUnused } from '../system/unused.js';
import { userCache } from '../system/user-cache.js';
import { walk } from '../system/walk.js';
import { writeAtomically } from '../system/write.js';

const COMPONENTS = `<component-set><components><component>
  <role>org.apache.maven.eventspy.EventSpy</role>
  <role-hint>gulp-ant-javac</role-hint>
  <implementation>gulpantjavac.maven.Spy</implementation>
</component></components></component-set>
`;

/** The jar of our Maven extension, which ships as source and is compiled once for each JDK. */
export async function installExtension(jdk: Jdk): Promise<string> {
  const shipped = path.dirname(import.meta.filename);
  const sources = [...walk(path.join(shipped, 'maven')).sort(), path.join(shipped, 'java', 'facts', 'Json.java')];
  const folder = path.join(userCache('maven'), keyOf([jdk.id, sources.map((file) => hash(readFileSync(file)))]));
  const jar = path.join(folder, 'extension.jar');
  markUsed(folder);
  removeUnused(path.dirname(folder));
  if (isFile(jar)) return jar;
  await withScratch(folder, async (scratch) => {
    const bytes = await pack(await compileSources(jdk, sources, scratch));
    // Builds that race here write the same classes, so whichever jar stays will do.
    if (!isFile(jar)) writeAtomically(jar, bytes, { draft: path.join(scratch, 'draft') });
  });
  return jar;
}

async function compileSources(jdk: Jdk, sources: readonly string[], scratch: string): Promise<string> {
  const classes = path.join(scratch, 'classes');
  mkdirSync(classes);
  // Copied, as Java's launcher can read the cache's path, but on Windows perhaps not the project's.
  for (const file of sources) writeFileSync(path.join(scratch, path.basename(file)), readFileSync(file));
  // A .mavenrc may run Maven on an older Java. Whether JDKs after 25 still compile for 8 is not ours to know.
  const release = jdk.version > 8 && jdk.version <= 25 ? ['--release', '8'] : [];
  const args = ['-J-XX:TieredStopAtLevel=1', '-nowarn', '-proc:none', ...release, '-cp', classes, '-d', classes];
  const { status, output } = await runProgram(jdk.javac, [...args, ...sources.map((file) => path.basename(file))], {
    cwd: scratch,
    ...WITHOUT_USER_FLAGS,
  });
  if (status !== 0) throw jvmFailure(jdk.javac, output);
  return classes;
}

async function pack(classes: string): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const ours = walk(path.join(classes, 'gulpantjavac'));
  return zipSync({
    'META-INF/plexus/components.xml': Buffer.from(COMPONENTS),
    ...Object.fromEntries(ours.map((file) => [nameUnder(file, classes), readFileSync(file)])),
  });
}

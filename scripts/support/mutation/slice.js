import path from 'node:path';
import { zipSync } from 'fflate';
import { javac, javaFiles, project } from '../../../test/support/project.js';
import { codeOf } from './declarations.js';

// Characters of code, without comments and spaces. A clean build's time is about proportional to it.
const BUDGET = 120_000;

/** Some files of a corpus that name each other, chosen at random. The classes of the others become a jar. */
export function slice({ files, classpath, args = [] }, random) {
  const chosen = relatedFiles(files, random);
  const p = project(files);
  const paths = classpath.length > 0 ? ['-cp', classpath.join(path.delimiter)] : [];
  const { ok, output } = javac(['-encoding', 'UTF-8', ...args, ...paths, '-d', p.at('out'), ...javaFiles(p.at('src'))]);
  if (!ok) throw new Error(`The corpus does not compile:\n${output}`);
  const others = p.list().filter((name) => !chosen.has(`src/${name.replace(/[$.].*/, '')}.java`));
  p.write({
    'rest.jar': zipSync(Object.fromEntries(others.map((name) => [name, p.read(`out/${name}`)])), { level: 0 }),
  });
  return {
    files: Object.fromEntries([...chosen].map((file) => [file, files[file]])),
    classpath: [p.at('rest.jar'), ...classpath],
    args,
  };
}

function relatedFiles(files, random) {
  const all = Object.keys(files)
    .sort()
    .map((file) => {
      const code = codeOf(String(files[file]));
      const words = new Set(code.match(/\w+/g));
      return { file, name: path.basename(file, '.java'), words, size: code.replaceAll(/\s/g, '').length };
    });
  const chosen = [];
  for (let left = BUDGET; ;) {
    const fitting = all.filter((one) => one.size <= left && !chosen.includes(one));
    if (fitting.length === 0) return new Set(chosen.map(({ file }) => file));
    // A file counts once for each tie to the slice, which keeps the slice close-knit.
    const tied = chosen.flatMap((one) =>
      fitting.filter((other) => one.words.has(other.name) || other.words.has(one.name)),
    );
    chosen.push(random.pick(tied.length > 0 ? tied : fitting));
    left -= chosen.at(-1).size;
  }
}

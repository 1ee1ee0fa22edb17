import path from 'node:path';
import { expect } from 'vitest';
import { buildLibrary, processor } from './library.js';
import { project } from './project.js';
import { logged } from './stream.js';

/** Java that has a processor generate a source. Both arguments are expressions. */
export const generating = (name, text) =>
  `try (Writer w = filer.createSourceFile(${name}).openWriter()) { w.write(${text}); }`;

/**
 * Builds a project once with some processors, each given by its name as `{ body, ...traits }`. `build` and `edit` compare the
 * outputs with plain javac's, and say which processors ran.
 *
 * Among the options, `library` names a folder in lib/ that the processors use, `lombok` is a jar, `compilerarg` is a function
 * of the project, and `cleanFlags` go to plain javac alone. The others are the plugin's.
 */
export async function withProcessors(
  files,
  processors,
  { library, lombok, compilerarg: argumentsFor, cleanFlags = [], ...options } = {},
) {
  const p = project(files);
  if (library) buildLibrary(p, library);
  const more = library ? [p.at(`dist/${library}.jar`)] : [];
  for (const [name, { body, ...traits }] of Object.entries(processors)) {
    const note = `processingEnv.getMessager().printMessage(Diagnostic.Kind.NOTE, "ran ${name}");`;
    processor(p, note + body, { name, classpath: more, ...traits });
  }
  const jars = Object.keys(processors).map((name) => p.at(`dist/${name}.jar`));
  const classpath = lombok ? ['-classpath', lombok] : [];
  const compilerarg = [
    ...classpath,
    '-processorpath',
    [lombok ?? [], jars, more].flat().join(path.delimiter),
    ...(argumentsFor?.(p) ?? []),
  ];

  async function build() {
    const result = await logged(() => p.compile({ ...options, compilerarg, failonerror: false }));
    expect(result.failed ? undefined : p.tree(), result.log.error.join('\n')).toEqual(
      p.clean(['-g:none', ...compilerarg, ...cleanFlags]),
    );
    const ran = result.diagnostics.flatMap(({ message }) => /^ran (\w+)/.exec(message)?.[1] ?? []);
    return {
      ...result,
      ran: [...new Set(ran)],
      compiled: result.compiled.map((file) => path.basename(file, '.java')),
      generated: Number(/plus (\d+) generated/.exec(result.log.info.at(-1))?.[1] ?? 0),
    };
  }

  function edit(file, from, to) {
    const text = String(p.read(file));
    expect(text).toContain(from);
    p.write({ [file]: text.replace(from, to) });
    return build();
  }

  expect((await build()).failed).toBe(false);
  return { p, build, edit };
}

import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { javac, javaFiles, listFiles } from './project.js';

/** Builds lib/NAME into the folder dist/NAME and the jar dist/NAME.jar. */
export function buildLibrary(p, name, classpath = [], using = undefined) {
  const flags = classpath.length > 0 ? ['-cp', classpath.join(path.delimiter)] : [];
  for (const args of libraryCompiles(p, name)) {
    const { ok, output } = javac([...flags, ...args], { using });
    if (!ok) throw new Error(output);
  }
  packLibrary(p, name);
}

/** Empties dist/NAME, and returns javac's arguments for each version of the library's classes. */
export function libraryCompiles(p, name) {
  const [from, to] = [p.at('lib', name), p.at('dist', name)];
  fs.rmSync(to, { recursive: true, force: true });
  fs.mkdirSync(to, { recursive: true });
  const versionOf = (file) => /^META-INF.versions.\d+/.exec(path.relative(from, file))?.[0] ?? '';
  return [...new Set(javaFiles(from).map(versionOf))].map((version) => [
    ...['-g', '-parameters', '-proc:none', '-d', path.join(to, version)],
    ...javaFiles(from).filter((file) => versionOf(file) === version),
  ]);
}

/** Adds the library's resources to its classes, and makes the jar. */
export function packLibrary(p, name) {
  const [from, to] = [p.at('lib', name), p.at('dist', name)];
  for (const file of listFiles(from))
    if (!file.endsWith('.java')) fs.cpSync(path.join(from, file), path.join(to, file));
  fs.writeFileSync(
    `${to}.jar`,
    zipSync(Object.fromEntries(listFiles(to).map((file) => [file, fs.readFileSync(path.join(to, file))]))),
  );
}

/**
 * Builds a processor that runs `body` once, or with `isRepeated` in every round, and returns the options that use it. `name` is
 * that of its jar and its package, and `using` another JDK to build it with.
 */
export function processor(p, body, traits = {}) {
  const { name = 'tool', supports = '*', isDeclared = false, claims = false, isRepeated = false } = traits;
  if (isDeclared)
    p.write({ [`lib/${name}/META-INF/gradle/incremental.annotation.processors`]: `${name}.Tool,aggregating` });
  p.write({
    [`lib/${name}/META-INF/services/javax.annotation.processing.Processor`]: `${name}.Tool`,
    [`lib/${name}/${name}/Tool.java`]: `package ${name};
      import java.io.*; import java.nio.file.*; import java.util.*; import javax.annotation.processing.*; import javax.tools.*;
      import javax.lang.model.SourceVersion; import javax.lang.model.element.*;
      @SupportedAnnotationTypes("${supports}") public class Tool extends AbstractProcessor {
        static int runs; boolean done;
        public SourceVersion getSupportedSourceVersion() { return SourceVersion.latest(); }
        public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
          try { if (!done) run(round, processingEnv.getFiler()); } catch (IOException | InterruptedException e) { throw new RuntimeException(e); }
          done = ${!isRepeated};
          return ${claims};
        }
        void resource(String name, Object text) throws IOException {
          try (Writer w = processingEnv.getFiler().createResource(StandardLocation.CLASS_OUTPUT, "", name).openWriter()) { w.write("" + text); }
        }
        void run(RoundEnvironment round, Filer filer) throws IOException, InterruptedException { ${body} }
      }`,
  });
  buildLibrary(p, name, traits.classpath, traits.using);
  return { compilerarg: ['-processorpath', p.at(`dist/${name}.jar`)] };
}

/** A processor that waits a while for this many compiles to have begun, and writes into `met` whether they have. */
export function meeting(p, count, seconds = 60) {
  p.write({ 'arrived/': '' });
  return processor(
    p,
    `File folder = new File(${JSON.stringify(p.at('arrived'))}); File.createTempFile("one", "", folder);
    for (int i = 0; i < ${seconds * 50} && folder.list().length < ${count}; i++) Thread.sleep(20);
    System.out.println("printed for " + round.getRootElements());
    resource("met", folder.list().length >= ${count});`,
  );
}

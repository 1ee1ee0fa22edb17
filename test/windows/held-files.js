// Windows lets nobody replace or remove a file that a JVM has open. That must fail no build, and we must hold no file.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { zipSync } from 'fflate';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';
import { ACCENTED, holdOpen, holds, namesOf, RENAMED, SHOP, test, tools } from './support.js';

/** Resolves to the bytes of a jar with these sources' classes, and these other files. */
async function jarOf(sources, others = {}) {
  const p = project(sources);
  await p.compile();
  const classes = p.list().map((name) => [name, p.read(`out/${name}`)]);
  return zipSync(
    Object.fromEntries([...classes, ...Object.entries(others).map(([name, text]) => [name, Buffer.from(text)])]),
  );
}

const library = (value) => jarOf({ 'src/L.java': `public class L { public static final String V = "${value}"; }` });

test('a class that another program holds is written all the same', async () => {
  const p = project(SHOP);
  await p.compile();
  await holdOpen(p.at('out/shop/Cart.class'));
  await p.write(RENAMED).compile({ verify: true });
  holds(p, 'out/shop/Cart.class', 'second');
});

test('a held class of a deleted source is named, is hidden from the compiler, and goes once it is free', async () => {
  const p = project(SHOP);
  await p.compile();
  const holder = await holdOpen(p.at('out/shop/Spare.class'));
  p.remove('src/shop/Spare.java');
  const { removed, log } = await logged(() => p.compile());
  assert.equal(namesOf(removed), 'Spare$Inner.class');
  assert.match(log.warn.join(), /Spare\.class is out of date.*another program/);
  p.write({ 'src/shop/User.java': 'package shop; class User { Spare spare; }' });
  await assert.rejects(p.compile(), /cannot find symbol/);
  p.remove('src/shop/User.java');
  await holder.kill();
  assert.equal(namesOf((await p.compile()).removed), 'Spare.class');
});

test('a class that cannot be written at all gets an error that points to another program', async () => {
  const p = project(SHOP);
  await p.compile();
  // This flag of libuv opens a file without sharing it, as some scanners do.
  const file = fs.openSync(p.at('out/shop/Cart.class'), fs.constants.O_RDONLY | 0x10000000);
  await assert.rejects(p.write(RENAMED).compile(), /Cart\.class[^]*Another program/).finally(() => fs.closeSync(file));
  await p.compile({ verify: true });
});

test('a jar that another program holds can be compiled against, and a free one can be replaced', async () => {
  const p = project({ 'src/A.java': 'class A { String s = L.V; }', 'lib/l.JAR': await library('first') });
  const options = { classpath: `missing;${p.at('lib')}\\*` };
  const holder = await holdOpen(p.at('lib/l.JAR'));
  await p.compile(options);
  await holder.kill();
  p.remove('lib/l.JAR');
  await p.write({ 'lib/l.JAR': await library('second') }).compile(options);
  holds(p, 'out/A.class', 'second');
});

test("a processor's jar is free after a build, whichever path it was on, and whatever it left open", async () => {
  const jar = await jarOf(
    {
      'src/t/T.java': `package t; import java.util.Set; import javax.annotation.processing.*; import javax.lang.model.element.*;
        @SupportedAnnotationTypes("*") public class T extends AbstractProcessor {
          public javax.lang.model.SourceVersion getSupportedSourceVersion() { return javax.lang.model.SourceVersion.latest(); }
          public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
            try {
              T.class.getResourceAsStream("T.class").read();
              if (round.processingOver()) processingEnv.getFiler().createResource(javax.tools.StandardLocation.CLASS_OUTPUT, "", "ran").openWriter().close();
            } catch (java.io.IOException e) { throw new RuntimeException(e); }
            return false;
          }
        }`,
    },
    { 'META-INF/services/javax.annotation.processing.Processor': 't.T' },
  );
  for (const flag of ['--processor-path', '--processor-module-path']) {
    const p = project({ ...SHOP, 'tool.jar': jar });
    await p.compile({ compilerarg: [flag, p.at('tool.jar')] });
    assert.ok(p.has('out/ran'), flag);
    assert.doesNotThrow(() => p.remove('tool.jar'), flag);
  }
});

test("with Lombok, an edit compiles only the class's users, and Lombok's jar is free afterwards", async () => {
  const p = project(
    {
      'lombok.jar': fs.readFileSync((await tools()).lombok),
      'src/P.java': '@lombok.Data public class P { int x; }',
      'src/U.java': 'class U { long f(P p) { return p.getX(); } }',
      'src/Z.java': 'class Z {}',
    },
    ACCENTED,
  );
  const options = { classpath: 'lombok.jar', processorpath: 'lombok.jar' };
  await p.compile(options);
  p.write({ 'src/P.java': '@lombok.Data public class P { long x; }' });
  assert.equal(namesOf((await p.compile(options)).compiled), 'P.java U.java');
  assert.doesNotThrow(() => p.remove('lombok.jar'));
});

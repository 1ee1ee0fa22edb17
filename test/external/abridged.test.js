// In a run on every source, Lombok skips the neighbours whose rewriting nobody would see.
import path from 'node:path';
import { expect, test } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { withProcessors } from '../support/processors.js';

/** Lombok warns about this annotation, which tells that it has worked on the class. */
const TELLTALE = '@lombok.ToString(exclude = "missing")';
const classOf = (name, annotations, members = 'int size;') => ({
  [`src/p/${name}.java`]: `package p; ${TELLTALE} ${annotations} public class ${name} { ${members} }`,
});
const SOURCES = {
  'src/a/First.java': 'package a; @Deprecated class First {}',
  ...classOf('Plain', '@SuppressWarnings("unused") @lombok.Getter @lombok.Builder'),
  ...classOf('MadeFinal', '@lombok.Value'),
  ...classOf('WithArgumentForLombok', '', '@lombok.Getter(onMethod_ = @SuppressWarnings("unused")) int size;'),
  ...classOf('BuilderInSignature', '@lombok.Builder'),
  'src/p/Shop.java': 'package p; interface Shop { BuilderInSignature.BuilderInSignatureBuilder start(); }',
  ...classOf('Used', '@lombok.Getter'),
  ...classOf('Inherited', '', 'int size = new UsedByInherited().getSize();'),
  ...classOf('UsedByInherited', '@lombok.Getter'),
  'src/z/Edited.java': 'package z; class Edited extends p.Inherited { int f(p.Used used) { return used.getSize(); } }',
};
const ALWAYS = ['BuilderInSignature', 'MadeFinal', 'WithArgumentForLombok'];

/** This processor writes down every header, and the members of the classes that Edited names in an annotation. */
const CENSUS = {
  supports: 'java.lang.Deprecated',
  isDeclared: true,
  isRepeated: true,
  body: `String seen = "";
    for (Element root : round.getRootElements()) {
      seen += root + " " + root.getModifiers();
      var wishes = root.toString().endsWith("Edited") ? root.getAnnotation(SuppressWarnings.class) : null;
      if (wishes != null) seen += processingEnv.getElementUtils().getTypeElement(wishes.value()[0]).getEnclosedElements();
    }
    resource("round" + ++runs, seen);`,
};

const rewrittenIn = ({ diagnostics }) =>
  diagnostics
    .flatMap(({ severity, file }) => (severity === 'warning' && file ? [path.basename(file, '.java')] : []))
    .sort();

test('Lombok works on the neighbours that javac or a processor needs whole, and on no other', async () => {
  const lombok = artifact('org.projectlombok:lombok:1.18.48');
  const { p, edit, build } = await withProcessors(SOURCES, { census: CENSUS }, { lombok });
  const forEdited = [...ALWAYS, 'Inherited', 'Used', 'UsedByInherited'];
  expect(rewrittenIn(await edit('src/z/Edited.java', 'class', 'final class'))).toEqual(forEdited.sort());

  p.write({ 'src/z/Added.java': 'package z; class Added {}' });
  expect(rewrittenIn(await build())).toEqual(ALWAYS);

  const result = await edit('src/z/Edited.java', 'final', '@SuppressWarnings("p.Plain")');
  expect([result.compiled, rewrittenIn(result)]).toEqual([['Edited'], [...forEdited, 'Plain'].sort()]);
  expect(String(p.read('out/round1'))).toContain('getSize()');
});

test('an error in a new class stands without a run of Lombok on every source', async () => {
  const lombok = artifact('org.projectlombok:lombok:1.18.48');
  const { p, build } = await withProcessors(SOURCES, { census: CENSUS }, { lombok });
  p.write({ 'src/z/Added.java': 'package z; class Added { int f(p.Used used) { return used.getWidth(); } }' });
  const result = await build();
  expect([result.failed, rewrittenIn(result)]).toEqual([true, [...ALWAYS, 'Used'].sort()]);
});

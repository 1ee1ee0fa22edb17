// Programs for three processors that read different things, so that some run while others stay idle: Census.java,
// Maker.java and Echo.java. With Lombok, most classes are also abridged in a run on every source.
import { editTable } from './table.js';
import { expand, java, weighted } from './template.js';

const CLASS_COUNT = 6;
const META = 'java.lang.annotation';

const mark = (name, members = '', meta = '') => [
  `src/marks/${name}.java`,
  `package marks;\n${meta} public @interface ${name} { ${members} }\n`,
];
const FIXED_FILES = Object.fromEntries([
  mark('Counted'),
  mark('Deep', '', `@${META}.Inherited`),
  mark('Make', 'String value() default "";'),
  mark('Echoed', 'String value() default "";'),
  mark('Size', 'int value();', `@${META}.Retention(${META}.RetentionPolicy.SOURCE)`),
]);

/** A generator, as `generatorFor` returns. A program is a table of choices. */
export function teamGenerator(random, { hasLombok }) {
  const templates = {
    'src/app/Main.java': java`package app;
      ${weighted(1, ['@marks.Counted', '@marks.Counted @marks.Deep', ''])} public class Main {}`,
    'src/limits/Limits.java': java`package limits;
      public class Limits {
        public static final int MOST = ${[1, 2, 3]};
        public static int twice(${['int', 'long']} n) { return ${[2, 3]}; }
      }`,
    'src/base/Marker.java': java`package base;
      ${['', '@marks.Deep']} public interface Marker ${['', 'extends Cloneable']} { ${['', 'default int size() { return 0; }']} }`,
  };
  for (let n = 0; n < CLASS_COUNT; n++) templates[`src/p${n}/C${n}.java`] = classTemplate(n, hasLombok);

  function render(table, onChoice = () => {}) {
    const choose = (key, alternatives) => {
      onChoice(key, alternatives.length, alternatives.weight ?? 3);
      return alternatives[table[key] ?? 0];
    };
    const files = { ...FIXED_FILES };
    for (const [file, template] of Object.entries(templates)) files[file] = `${expand(template, file, choose)}\n`;
    for (const name of ['Early', 'Late']) {
      const extra = java`package extra; ${['', '@marks.Make', '@marks.Deep']} class ${name} { ${['', 'Object o = new p0.C0().getName();']} }`;
      if (choose(`${name} exists`, weighted(5, [false, true])))
        files[`src/extra/${name}.java`] = expand(extra, name, choose);
    }
    return files;
  }

  return {
    settings: { compilerarg: random.pick([[], ['-parameters']]) },
    start: {},
    growth: 12,
    render,
    edit: (table) => editTable(table, render, random),
  };
}

/** The first two classes start with companions, which the others may use. Each class may also use the one before it. */
function classTemplate(n, hasLombok) {
  const previous = n === 0 ? 'p0.C0' : `p${n - 1}.C${n - 1}`;
  const withLombok = (...alternatives) => (hasLombok ? alternatives : []);
  const make = ['@marks.Make', '@marks.Make("echoed")'];
  const getter = 'public String getName() { return name; }';
  const uses = [
    '1',
    '2',
    'index.Index.DEEP',
    'made.C0Made.LIMIT',
    'made.C1Made.getName(null)',
    `new ${previous}().getName()`,
    `new ${previous}().getAge()`,
    ...withLombok(`${previous}.builder().build()`),
  ];
  const lombok = withLombok(
    '@lombok.Getter',
    '@lombok.Data',
    '@lombok.experimental.FieldDefaults(makeFinal = true) @lombok.Getter',
  );
  const constructors = withLombok(
    '@lombok.NoArgsConstructor @lombok.AllArgsConstructor @lombok.Builder',
    '@lombok.experimental.FieldNameConstants',
  );
  const members = [
    '',
    'int added() { return 0; }',
    '@marks.Echoed("quiet") void marked() {}',
    '@marks.Size(limits.Limits.MOST) int sized() { return 0; }',
    'public static class Inner {}',
    'made.C0Made companion() { return null; }',
    ...withLombok(`${previous}.C${Math.max(0, n - 1)}Builder builderOfPrevious() { return null; }`),
  ];
  return java`package p${n};
    ${weighted(1, ['', 'import java.util.List;', 'import java.util.*;'])}
    ${weighted(1, ['', '/** @deprecated */ @SuppressWarnings("dep-ann")', '/** A comment. */'])}
    ${weighted(2, n < 2 ? [...make, ''] : ['', ...make])}
    ${weighted(2, ['', '@marks.Echoed', '@marks.Echoed("quiet")', '@marks.Echoed("quiet code")'])}
    ${weighted(2, ['', '@marks.Deep', '@marks.Size(1)', '@marks.Size(limits.Limits.MOST)', '@marks.Size(made.C0Made.LIMIT)'])}
    ${hasLombok ? java`${lombok} ${weighted(3, [constructors[0], '', constructors[1]])}` : ''}
    public ${weighted(1, ['', 'final'])} class C${n}${weighted(1, ['', '<T>'])}
      ${n === 0 ? '' : weighted(2, ['', `extends ${previous}`])} ${weighted(1, ['', 'implements base.Marker'])} {
      private String name = "";
      ${['private int age = 0;', 'private long age = 0;', 'private int age = 0, height = 0;']}
      ${hasLombok ? weighted(1, ['', getter]) : java`${getter} ${['public long getAge() { return age; }', '']}`}
      ${weighted(6, members)}
      Object run() { return ${weighted(6, uses)}; }
    }`;
}

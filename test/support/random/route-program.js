// Programs for a processor that takes only a few routes at a time, since one that reads everything hides every gap in
// what the plugin watches. Each route has a chain of classes to itself, in packages that nothing else looks into.
import * as routes from './routes.js';
import { editTable } from './table.js';
import { expand, java, weighted } from './template.js';

const META = 'java.lang.annotation';

const target = (...kinds) => `@${META}.Target({ ${kinds.map((kind) => `${META}.ElementType.${kind}`).join(', ')} })`;
const label = (home) => `package ${home};
${target('PACKAGE', 'TYPE', 'TYPE_PARAMETER', 'FIELD', 'METHOD', 'PARAMETER', 'RECORD_COMPONENT')}
@${META}.Retention(${META}.RetentionPolicy.SOURCE) public @interface Label { String value(); }\n`;

const FIXED_FILES = {
  'src/marks/Explore.java': `package marks;\n${routes.EXPLORE}\n`,
  'src/marks/Label.java': label('marks'),
  'src/others/Label.java': label('others'),
};

/** A generator, as `generatorFor` returns. A program has `chains`, and a `table` of choices for their classes. */
export function routeGenerator(random) {
  const isModule = random.chance(0.3);
  const count = random.pick([3, 5, 5]);

  function render({ chains, table }, onChoice = () => {}) {
    const choose = (key, alternatives) => {
      onChoice(key, alternatives.length, alternatives.weight ?? 1);
      return alternatives[table[key] ?? 0];
    };
    const files = { ...FIXED_FILES, ...(isModule && { 'src/module-info.java': 'module walk {}\n' }) };
    return Object.assign(files, ...chains.map((chain, number) => chainFiles(chain, number, choose)));
  }

  return {
    settings: { compilerarg: random.pick([[], [], ['-parameters']]) },
    start: { chains: Array.from({ length: count }, () => randomChain(random)), table: {} },
    growth: 3,
    render,
    edit({ chains, table }) {
      if (random.chance(0.4)) return { chains: chains.with(random.int(count), randomChain(random)), table };
      return { chains, table: editTable(table, (each, onChoice) => render({ chains, table: each }, onChoice), random) };
    },
  };
}

/** A chain has one or two `links`, and the `ending` of its route. */
function randomChain(random) {
  const { TYPE_LINKS, MEMBER_LINKS, ELEMENT_LINKS, PACKAGE_LINKS } = routes;
  const last = random.pick(random.pick([TYPE_LINKS, TYPE_LINKS, MEMBER_LINKS, ELEMENT_LINKS, PACKAGE_LINKS]));
  const links = random.chance(0.3) ? [random.pick(TYPE_LINKS), last] : [last];
  const isDeferred = random.chance(0.15);
  return { links, isDeferred, ending: randomEnding(last, random) };
}

/** An ending has one look, since a second could make javac load what the first reads behind the plugin's back. */
function randomEnding(link, random) {
  const ending = (moves, looks) => `${moves} : ${random.pick(looks)}`.trim();
  if (routes.PACKAGE_LINKS.includes(link)) return ending('', routes.PACKAGE_LOOKS);
  if (routes.MEMBER_LINKS.includes(link) && random.chance(0.8)) return ending('', routes.MEMBER_LOOKS);
  const isType = routes.TYPE_LINKS.includes(link);
  if (isType && random.chance(0.3)) return ending('', routes.TYPE_LOOKS);
  const [moves, looks] = routes.MEMBER_LINKS.includes(link) ? routes.TO_OWNER : random.pick(routes.ENDINGS);
  return ending(`${isType ? 'element ' : ''}${moves}`, looks);
}

function chainFiles({ links, isDeferred, ending }, number, choose) {
  const classes = [{ home: `origin${number}`, name: `Origin${number}`, kind: 'class' }];
  for (const [depth, { kind }] of links.entries()) {
    // Outside a module, a sealed type permits only classes of its own package.
    const home = kind === 'subclass' ? classes[depth].home : `chain${number}.depth${depth}`;
    classes.push({ home, name: `Node${depth}`, kind, parent: classes[depth] });
  }
  const filled = (text, { home, name }) =>
    text.replaceAll('%', `${home}.${name}`).replaceAll('#', home).replaceAll('^', home.split('.')[0]);
  const moves = links.map((link, depth) => `member=Via ${filled(link.moves, classes[depth + 1])}`);
  const route = `${isDeferred ? 'lastRound ' : ''}${moves.join(' element ')} ${ending}`;

  const files = {};
  for (const [depth, node] of classes.entries()) {
    const key = `${number}.${depth}`;
    const folder = `src/${node.home.replaceAll('.', '/')}`;
    const via = links[depth] ? filled(links[depth].declaration, classes[depth + 1]) : '';
    if (depth === 0) {
      const note = choose(`${key} note`, weighted(2, ['', 'int more;']));
      files[`${folder}/${node.name}.java`] =
        `package ${node.home};\n${routes.explore(route)}\npublic class ${node.name} { ${via} ${note} }\n`;
      continue;
    }
    Object.assign(files, neighbours(folder, node.home, key, choose));
    if (choose(`${key} exists`, weighted(3, [true, false])))
      files[`${folder}/${node.name}.java`] = nodeText(node, via, key, choose);
  }
  return files;
}

/** Returns a file in or below a package of the chain, or none. */
function neighbours(folder, home, key, choose) {
  const alternatives = [
    {},
    { [`${folder}/Aside.java`]: `package ${home};\npublic class Aside {}\n` },
    { [`${folder}/below/Low.java`]: `package ${home}.below;\npublic class Low {}\n` },
    { [`${folder}/below/deeper/Low.java`]: `package ${home}.below.deeper;\npublic class Low {}\n` },
    { [`${folder}/package-info.java`]: `/** One. */ @marks.Label("one") package ${home};\n` },
    { [`${folder}/package-info.java`]: `/** Two. */ @marks.Label("two") package ${home};\n` },
  ];
  return choose(`${key} neighbour`, weighted(6, alternatives));
}

function nodeText({ home, name, kind, parent }, via, key, choose) {
  // One edit changes all the details that a class file lacks, and other edits change one each.
  const version = choose(`${key} version`, weighted(4, ['a', 'b', 'c']));
  const detail = (what) => version + choose(`${key} ${what}`, ['', '2']);
  const marked = `/** ${detail('doc')} */ @Label("${detail('label')}")`;
  const parameter = detail('parameter');
  const size = ['1', '2', 'late.Late.SIZE', '"x".length()'];
  const body = [`"${version}"`, `"${version}!"`, 'missing'];
  const modifiers = kind === 'interface' ? 'default' : '';
  const members = [
    java`${marked} public static final int SIZE = ${weighted(2, size)};`,
    kind === 'annotation'
      ? java`${marked} int size() default ${[0, 1]}; ${marked} String text() default "";`
      : java`${marked} public ${modifiers} ${['Object', 'String']} f(${marked} int ${parameter}) { return ${body}; }`,
    java`${marked} public class Box<@Label("${version}") T> { public ${['T', 'Object', 'late.Late']} get() { return null; } }`,
    java`${['', 'public static final late.Late LATE = null;', '@Deprecated public static final int OLD = 0;']}`,
  ].map((member, index) => expand(member, `${key} ${kind === 'annotation'} member ${index}`, choose));
  const face = choose(`${key} supertype`, ['Cloneable', 'java.io.Serializable']);
  const heading = {
    class: `class ${name} implements ${face} {`,
    subclass: `final class ${name} implements ${parent.name}.Via, ${face} {`,
    exception: `class ${name} extends Exception implements ${face} {`,
    interface: `interface ${name} extends ${face} {`,
    record: `record ${name}(${marked} int part) implements ${face} {`,
    enum: `enum ${name} implements ${face} { ${marked} ONE, ${marked} TWO;`,
    annotation: `@${META}.Inherited ${target('TYPE_USE', 'TYPE')} @interface ${name} {`,
  }[kind];
  return [
    `package ${home};`,
    `import ${choose(`${key} import`, ['marks', 'others'])}.Label;`,
    `${marked} ${choose(`${key} deprecation`, ['', '@Deprecated '])}public ${heading}`,
    ...(choose(`${key} order`, [false, true]) ? members.toReversed() : members).map((member) => `  ${member}`),
    `  ${via}`,
    '}\n',
  ].join('\n');
}

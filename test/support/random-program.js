// Small Java programs over few names, so that edits often hide, overload or override something.

const PACKAGES = ['a', 'b', 'a.c'];
const NAMES = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'Thread', 'A$1', 'B$C'];
const KINDS = [
  'class',
  'class',
  'class',
  'abstract class',
  'final class',
  'interface',
  'interface',
  'interface',
  'enum',
  'record',
  '@interface',
];
const MEMBER_KINDS = [
  ...Array(4).fill(['constant', 'method', 'method']).flat(),
  ...Array(2).fill(['field', 'nested', 'constructor']).flat(),
  'native',
  'initialiser',
];
const PLAIN_TYPES = ['Object', 'String', 'int', 'long', 'Integer', 'Runnable', 'CharSequence'];

/** The files of a program, by path. */
export function render(program) {
  const populated = PACKAGES.filter((name) => program.some((type) => type.package === name));
  return Object.fromEntries(
    program.map((type) => {
      const imports = [
        ...type.wildcards.filter((name) => type.keepsImports || populated.includes(name)).map((name) => `${name}.*`),
        ...type.imports,
      ];
      const isInterface = type.kind === 'interface';
      const clause = (word, names) => (names.length > 0 ? ` ${word} ${names.join(', ')}` : '');
      const heading = [
        `${type.annotation}${type.modifier}${type.kind} ${type.name}${type.generic && /class|^interface/.test(type.kind) ? type.generic : ''}`,
        type.kind === 'record' ? `(${type.components})` : '',
        clause('extends', type.kind.endsWith('class') ? type.parent : []),
        clause(isInterface ? 'extends' : 'implements', type.kind === '@interface' ? [] : type.interfaces),
        clause('permits', type.modifier.includes(' sealed') ? type.permits : []),
      ];
      const members =
        type.kind === '@interface' ? [type.elements] : type.members.map((member) => renderMember(member, type));
      const body = [type.kind === 'enum' ? `${type.constants};` : '', ...members].join('\n  ');
      const declaration = `${heading.join('')} {${body}\n}`.replaceAll(/^/gm, type.commentedOut ? '// ' : '');
      const text = `package ${type.package};\n${imports.map((name) => `import ${name};\n`).join('')}${type.comment}${declaration}\n${type.secondary}`;
      return [`src/${type.folder ?? type.package.replace('.', '/')}/${type.name}.java`, text];
    }),
  );
}

function renderMember(member, owner) {
  const isInterface = owner.kind === 'interface';
  if (member.kind === 'constructor')
    return owner.kind.endsWith('class') ? `${member.access}${owner.name}(${member.parameter}) {}` : '';
  if (member.kind === 'use') return `${isInterface ? 'default ' : ''}Object ${member.name}() { ${member.body} }`;
  if (member.kind !== 'method') return member.text;
  const isAbstract = member.modifier === 'abstract' && (isInterface || owner.kind === 'abstract class');
  const modifier =
    isAbstract || /static|private/.test(member.modifier) ? member.modifier : isInterface ? 'default' : 'public';
  return `${member.annotation}${isAbstract ? 'public ' : ''}${modifier} ${member.result} ${member.name}(${member.parameter})${member.throws}${isAbstract ? ';' : ' { throw null; }'}`;
}

/** Returns an edited copy. The edit is plausible, but may well not compile. */
export function edit(original, random) {
  const { pick, chance, int } = random;
  const program = structuredClone(original);
  const some = (test = () => true) =>
    pick(program.filter(test)) ?? pick(program) ?? { name: 'Object', members: [], constants: 'X' };
  const ofKind = (pattern) => some((type) => pattern.test(type.kind));
  const named = (type) => (type.package && chance(0.2) ? `${type.package}.${type.name}` : type.name);
  const anyType = () => (chance(0.45) ? pick(PLAIN_TYPES) : chance(0.8) ? named(some()) : generic());
  const generic = () =>
    `${chance(0.5) ? 'java.util.List' : some((type) => type.generic).name}<${pick(['?', ...['', '? extends ', '? super '].map((wildcard) => wildcard + some().name)])}>`;
  const subtypeOf = (type) =>
    (chance(0.5) && pick(program.filter((other) => [...other.parent, ...other.interfaces].includes(type.name)))) ||
    type;
  const having = (kind) => {
    const owner = some((type) => type.members.some((member) => member.kind === kind));
    return [
      subtypeOf(owner),
      pick(owner.members.filter((member) => member.kind === kind)) ?? { name: 'f', parameter: '' },
    ];
  };
  const constant = () =>
    having('constant')
      .map(({ name }) => name)
      .join('.');
  const annotation = () =>
    chance(0.5) ? '' : chance(0.3) ? '@Deprecated ' : `@${ofKind(/@/).name}${pick(['', '', `(${constant()})`])} `;
  const parameter = () =>
    chance(0.25) ? '' : `${pick(['', 'final '])}${chance(0.1) ? 'int...' : anyType()} ${pick(['p', 'q'])}`;
  const argument = (member) => {
    if (!member.parameter) return '';
    return /int|long/.test(member.parameter)
      ? '1'
      : pick([
          'null',
          'null',
          '"s"',
          '() -> {}',
          'x -> null',
          `(${subtypeOf(some((type) => member.parameter.includes(`${type.name} `))).name}) null`,
        ]);
  };
  const call = () => {
    const [owner, member] = having('method');
    return `((${named(owner)}) null).${member.name}(${argument(member)})`;
  };
  const use = () =>
    pick([
      () => `return ${constant()};`,
      () => `switch (hashCode()) { case ${constant()}: return 1; case 3: default: return 2; }`,
      () => `return ${call()};`,
      () => `return ${call()};`,
      () => `var v = ${call()}; return "" + v;`,
      () => `return ${call()}.${pick(['f', 'g'])}(${pick(['', 'null', '1'])});`,
      () => `return (${named(some())}) ${call()};`,
      () => `var v = hashCode() > 0 ? (${some().name}) null : ${call()}; return v.toString();`,
      () => `for (var item : ${call()}) return item.toString(); return null;`,
      () => `return (${ofKind(/^interface/).name}) ${pick(['() -> null', 'x -> null', 'String::valueOf'])};`,
      () =>
        `return new ${named(ofKind(/^(abstract )?class|^interface/))}(${pick(['', '', 'null', '1'])}) { Object own() { return ${pick(['1', 'K', 'x'])}; } };`,
      () => `int x = 1; return new ${ofKind(/^class/).name}() { Object own() { return x; } };`,
      () => `return ((${having('field')[0].name}) null).x;`,
      () =>
        `return switch ((${ofKind(/enum/).name}) null) { case X -> 1; case Y -> 2; ${pick(['', 'default -> 3;'])} };`,
      () =>
        `${annotation()}${anyType()} unused; return ${pick(['K', 'L', 'f()', 'Thread.class', `${pick(NAMES)}.class`])};`,
    ])();
  const member = (kind = pick(MEMBER_KINDS)) => {
    if (kind === 'constructor')
      return { kind, access: pick(['public ', 'public ', 'private ', '']), parameter: parameter() };
    if (kind === 'native') return { kind, text: `native ${anyType()} open(${parameter()});` };
    if (kind === 'initialiser')
      return { kind, text: `${pick(['', 'static '])}{ new Object() { Object own() { ${use()} } }; }` };
    if (kind === 'nested')
      return { kind, text: `public ${pick(['static class', 'static final class', 'interface'])} ${pick(NAMES)} {}` };
    if (kind === 'field')
      return {
        kind,
        text: `${pick(['public', 'public static', 'private', 'public final'])} ${pick(['int', 'long', 'Object'])} x = ${int(3)};`,
      };
    const name = pick(kind === 'constant' ? ['K', 'L'] : ['f', 'g']);
    if (kind === 'constant')
      return {
        kind,
        name,
        text: `public static final int ${name} = ${pick([int(5), int(5), `${constant()} + 1`, constant(), '"".length()'])};`,
      };
    const modifier = pick(['public', 'public', 'abstract', 'abstract', 'public static', 'private']);
    const throws = chance(0.1) ? ` throws ${some((type) => /Exception/.test(type.parent)).name}` : '';
    return {
      kind,
      name,
      modifier,
      throws,
      result: chance(0.1) ? 'T' : anyType(),
      parameter: parameter(),
      annotation: chance(0.3) ? annotation() : '',
    };
  };

  const type = some();
  const index = int(type.members.length);
  const addType = () => {
    const [name, home] = [pick(NAMES), pick(PACKAGES)];
    if (program.some((other) => other.name === name && other.package === home)) return;
    const lists = {
      parent: [],
      interfaces: [],
      permits: [],
      imports: [],
      members: [],
      wildcards: PACKAGES.filter((other) => other !== home),
    };
    const texts = {
      annotation: '',
      comment: '',
      generic: '',
      secondary: '',
      constants: 'X, Y',
      components: 'int u, long w',
      elements: 'int value() default 0;',
    };
    program.push({
      ...lists,
      ...texts,
      name,
      package: home,
      kind: pick(KINDS),
      modifier: 'public ',
      keepsImports: chance(0.2),
      folder: chance(0.1) ? `misc/${home}` : undefined,
    });
  };
  const addUse = () => type.members.push({ kind: 'use', name: `use${int(1e6)}`, body: use() });
  const addMember = () => type.members.push(member());
  const replaceMember = () => {
    const old = type.members[index];
    if (!old || old.kind === 'use') return type.members.splice(index, 1);
    const fresh = member(old.kind);
    const key = pick(['modifier', 'result', 'parameter', 'throws', 'annotation']);
    type.members[index] = old.kind === 'method' ? { ...old, [key]: fresh[key] } : fresh;
  };
  const seal = () => {
    const children = program.filter((other) => other.interfaces.includes(type.name));
    Object.assign(type, { modifier: 'public sealed ', permits: children.map(({ name }) => name) });
    for (const child of children)
      if (/^(abstract )?class|^interface/.test(child.kind)) child.modifier = 'public non-sealed ';
  };
  const edits = [
    [program.length < 6 ? 1000 : program.length < 14 ? 5 : 1, addType],
    [16, addUse],
    [14, addMember],
    [12, replaceMember],
    [3, () => type.members.splice(index, 1)],
    [2, () => program.splice(program.indexOf(type), 1)],
    [
      4,
      () =>
        (type.parent = chance(0.8)
          ? [chance(0.15) ? pick(['Exception', 'RuntimeException']) : ofKind(/^(abstract )?class/).name]
          : []),
    ],
    [
      4,
      () =>
        (type.interfaces = chance(0.8)
          ? [...type.interfaces.slice(-1), chance(0.15) ? 'java.io.Serializable' : ofKind(/^interface/).name]
          : []),
    ],
    [2, () => (type.kind = pick(KINDS))],
    [1, () => (type.modifier = pick(['', 'public ']))],
    [1, () => Object.assign(type, { package: pick(PACKAGES), wildcards: PACKAGES })],
    [2, () => (type.generic = pick(['', '<T>', `<T extends ${some().name}>`]))],
    [1, () => (type.annotation = annotation())],
    [1, () => (type.comment = pick(['', '// moved\n', '/** @deprecated */\n', 'oops\n']))],
    [
      1,
      () =>
        (type.secondary = pick([
          '',
          `class ${pick(NAMES)} { static final int K = ${int(5)}; }\n`,
          `class Beside${type.name} { Object use() { ${use()} } }\n`,
        ])),
    ],
    [1, () => (some((other) => other.commentedOut || chance(0.1)).commentedOut ^= true)],
    [
      2,
      () =>
        (type.imports = pick([
          [],
          [`${some().package}.${some().name}`],
          [`static ${type.package}.${some((other) => other.package === type.package).name}.*`],
        ])),
    ],
    [1, () => (ofKind(/enum/).constants = pick(['X, Y', 'Y, X', 'X, Y, Z', 'X {}, Y']))],
    [
      1,
      () =>
        (ofKind(/record/).components = pick([
          'int u, long w',
          'long w, int u',
          `${anyType()} f`,
          `${annotation()}int u`,
        ])),
    ],
    [1, () => (ofKind(/@/).elements = pick(['int value();', 'long value() default 1;', 'int value() default 0;']))],
    [
      1,
      () =>
        (ofKind(/@/).annotation =
          `@java.lang.annotation.${pick(['Retention(java.lang.annotation.RetentionPolicy.RUNTIME)', 'Retention(java.lang.annotation.RetentionPolicy.SOURCE)', `Target(java.lang.annotation.ElementType.${pick(['TYPE_USE', 'METHOD', 'PARAMETER', 'RECORD_COMPONENT'])})`])} `),
    ],
    [1, seal],
  ];
  let roll = int(edits.reduce((sum, [weight]) => sum + weight, 0));
  (program.length === 0 ? addType : edits.find(([weight]) => (roll -= weight) < 0)[1])();
  return program.length > 0 ? program : original;
}

// Each mutation takes a declaration `d` and its file, and returns a splice, or nothing where it does not apply.
import { afterBrackets, items } from './declarations.js';

const splice = (start, end, text = '') => ({ start, end, text });
const insert = (at, text) => splice(at, at, text);
const modifierOf = (d, pattern) => d.modifiers.find(({ word }) => pattern.test(word));
const isCallable = (d) => d.kind === 'method' || d.kind === 'constructor';
const inInterface = (d) => /interface/.test(d.owner?.form);
const afterName = (d) => d.nameAt + d.name.length;

/** The matches of `pattern` between two offsets, as spans. */
const spans = (text, start, end, pattern) =>
  [...text.slice(start, end).matchAll(pattern)].map(({ index, 0: word }) => ({
    word,
    start: start + index,
    end: start + index + word.length,
  }));

function constant(d, { text, code }, { pick, chance }) {
  if (d.constants) {
    const { start, end } = d.constants;
    const names = items(code.slice(start, end));
    if (names.length === 0 || /["']/.test(names.join(''))) return undefined;
    const added = names[0].replace(/^\w+/, '$&_TOO');
    return splice(start, end, (chance(0.5) ? names.reverse() : [...names, added]).join(', '));
  }
  const isDefault = d.owner?.form === '@interface' && d.kind === 'method';
  if (!isDefault && !(d.kind === 'field' && (modifierOf(d, /final/) || inInterface(d)))) return undefined;
  const type = /^(?:int|long|short|byte|char|float|double|boolean|String)\b(?!\[)/.exec(
    code.slice(d.heading, d.nameAt),
  );
  const literal = pick(spans(code, afterName(d), d.end, /\b(?:0x[\da-f]+|\d+|true|false)|" *"|' +'/gi));
  if (!type || !literal) return undefined;
  if (!isDefault && chance(0.15))
    return splice(
      d.body + 1,
      d.end - 1,
      ` java.util.Objects.<${BOXES[type[0]] ?? 'String'}>requireNonNull((${type[0]}) (${text.slice(d.body + 1, d.end - 1).trim()}))`,
    );
  const { word, start, end } = literal;
  if (word[0] === '"') return insert(end - 1, 'x');
  if (word[0] === "'") return splice(start, end, `'${pick([...'qrs'])}'`);
  if (/^[tf]/.test(word)) return splice(start, end, String(word !== 'true'));
  return splice(end - 1, end, pick([...'01234567'].filter((digit) => digit !== word.at(-1))));
}

function modifier(d, file, { pick, chance }) {
  const toggle = (word) => {
    const present = modifierOf(d, new RegExp(`^${word}$`));
    return present ? splice(present.start, present.end) : insert(d.heading, `${word} `);
  };
  const sealing = modifierOf(d, /sealed|final/);
  if (d.kind === 'type' && sealing && chance(0.4))
    return splice(sealing.start, sealing.end, pick(['', 'non-sealed', 'non-sealed']));
  if (inInterface(d) && d.kind === 'method') {
    const present = modifierOf(d, /default|static/);
    if (present) return splice(present.start, d.end, `${file.text.slice(present.end, d.body)};`);
    return splice(d.heading, d.end, `default ${file.text.slice(d.heading, d.body)} { throw null; }`);
  }
  if (d.kind === 'constructor' || chance(0.5)) {
    const access = modifierOf(d, /public|protected|private/) ?? { start: d.heading, end: d.heading, word: '' };
    const choices = d.owner ? ['public', 'public', 'protected', 'private', ''] : ['public', ''];
    return splice(access.start, access.end, `${pick(choices.filter((word) => word !== access.word))} `);
  }
  const words = {
    type: ['final', 'abstract', ...(d.owner ? ['static'] : [])],
    method: ['final', 'final', 'static', 'synchronized'],
    field: ['final', 'final', 'static', 'transient'],
  };
  return toggle(pick(words[d.kind]));
}

const BOUNDS = ['Object', 'Object', 'java.io.Serializable', 'Number', 'CharSequence', 'Comparable<?>'];

function bound(d, { code }, { pick, chance }) {
  const open = d.kind === 'type' ? afterName(d) : d.heading;
  if (code[open] === '<' && chance(0.7)) {
    const end = afterBrackets(code, open);
    const parameters = items(code.slice(open + 1, end - 1));
    const chosen = pick(parameters);
    const [name, old] = chosen.split(/\s+extends\s+/);
    const changed = old
      ? pick([name, `${name} extends Object & ${old}`, `${chosen} & java.io.Serializable`])
      : `${name} extends ${pick(BOUNDS)}`;
    return splice(open + 1, end - 1, parameters.map((item) => (item === chosen ? changed : item)).join(', '));
  }
  if (d.kind === 'type') return undefined;
  const argument = pick(spans(code, d.heading + 1, d.body, /\? (?:extends|super) |\?(?=[>,])|(?<=\w<)(?=[A-Z])/g));
  if (!argument) return undefined;
  const choices = argument.word === '?' ? BOUNDS.map((type) => `? extends ${type}`) : ['', '? extends ', '? super '];
  return splice(argument.start, argument.end, pick(choices.filter((choice) => choice !== argument.word)));
}

const LOMBOK = new Map(
  Object.entries({
    type: [
      'experimental.Accessors(chain = true)',
      'experimental.FieldNameConstants',
      'experimental.FieldDefaults(makeFinal = true)',
      'With',
    ],
    field: [
      'Getter(lombok.AccessLevel.NONE)',
      'Setter(lombok.AccessLevel.PRIVATE)',
      'NonNull',
      'experimental.Accessors(fluent = true)',
      'experimental.Delegate',
    ],
  }),
);

function annotation(d, { code }, { pick, chance }) {
  const META = 'java.lang.annotation';
  if (d.form === '@interface' && chance(0.8)) {
    const retention = pick(spans(code, d.start, d.heading, /\b(?:SOURCE|CLASS|RUNTIME)\b/g));
    const target = pick(spans(code, d.start, d.heading, /(?:ElementType\.)?\b(?:TYPE|METHOD|FIELD|PARAMETER)\b/g));
    if (retention && chance(0.6)) return splice(retention.start, retention.end, pick(['SOURCE', 'CLASS', 'RUNTIME']));
    if (target) return splice(target.start, target.end, `${META}.ElementType.TYPE_USE`);
    return insert(d.start, `@${META}.${pick(['Inherited', `Retention(${META}.RetentionPolicy.RUNTIME)`])} `);
  }
  const present = pick(d.annotations.filter(({ word }) => word !== '@Override'));
  if (present && chance(0.6)) return splice(present.start, present.end);
  const choices = ['@Deprecated', '@Deprecated(forRemoval = true)', '@SuppressWarnings("unchecked")'];
  if (d.form === 'interface') choices.push('@FunctionalInterface');
  if (code.slice(d.heading, d.body).includes('...')) choices.push('@SafeVarargs');
  if (code.includes('import lombok.')) choices.push(...(LOMBOK.get(d.kind) ?? []).map((name) => `@lombok.${name}`));
  return insert(d.start, `${pick(choices)} `);
}

function supertype(d, { code, interfaces }, { pick, chance }) {
  if (d.kind !== 'type' || d.form === '@interface') return undefined;
  let start = afterName(d);
  for (const open of '<(') if (code[start] === open) start = afterBrackets(code, start);
  const parts = code.slice(start, d.body).split(/(?<!\?\s+)\b(extends|implements|permits)\b/);
  const clauses = { extends: [], implements: [], permits: [] };
  for (let at = 1; at < parts.length; at += 2) clauses[parts[at]] = items(parts[at + 1]);
  const list = pick(Object.values(clauses).filter((types) => types.length > 0));
  if (list?.length > 1 && chance(0.3)) list.reverse();
  else if (list && chance(0.5)) list.splice(list.indexOf(pick(list)), 1);
  else
    clauses[d.form === 'interface' ? 'extends' : 'implements'].push(
      pick(['java.io.Serializable', 'Cloneable', 'java.util.RandomAccess', pick(interfaces) ?? 'Cloneable']),
    );
  const text = Object.entries(clauses).map(([word, types]) => (types.length > 0 ? ` ${word} ${types.join(', ')}` : ''));
  return splice(start, d.body, `${text.join('')} `);
}

const BOXES = {
  int: 'Integer',
  long: 'Long',
  short: 'Short',
  byte: 'Byte',
  char: 'Character',
  float: 'Float',
  double: 'Double',
  boolean: 'Boolean',
};

/** The method's heading with one parameter of a related type, which existing calls may well fit. */
function relatedHeading(d, code, { pick }) {
  const end = afterBrackets(code, afterName(d));
  const parameters = items(code.slice(afterName(d) + 1, end - 1));
  const chosen = pick(parameters);
  const [, type, name] = /^(?:final\s+|@\w+\s+)*([^]*?)\s*([\w$]+)$/.exec(chosen ?? '') ?? [];
  const related = BOXES[type]
    ? [BOXES[type], 'long', 'int', 'double', 'Object']
    : ['Object', 'Object', 'String', 'CharSequence', 'java.util.Collection<?>', 'java.util.concurrent.Callable<?>'];
  const changed = type
    ? parameters.map((item) => (item === chosen ? `${pick(related.filter((other) => other !== type))} ${name}` : item))
    : ['Object... more'];
  return `${code.slice(d.heading, afterName(d))}(${changed.join(', ')})${code.slice(end, d.body)}`;
}

function overload(d, { code }, random) {
  if (!isCallable(d) || d.owner.form === '@interface') return undefined;
  const words = d.modifiers.map(({ word }) => word).filter((word) => !/abstract|native/.test(word));
  if (inInterface(d) && !modifierOf(d, /static|default|private/)) words.push('default');
  return insert(d.end, `\n${words.join(' ')} ${relatedHeading(d, code, random).trim()} { throw null; }`);
}

function signature(d, { code }, random) {
  if (!isCallable(d)) return undefined;
  if (random.chance(0.5)) return splice(d.heading, d.body, relatedHeading(d, code, random));
  const thrown = random.pick(['', ' throws RuntimeException', ' throws java.io.IOException']);
  return splice(afterBrackets(code, afterName(d)), d.body, `${thrown} `);
}

const deleteMember = (d) => (d.kind === 'type' ? undefined : splice(d.start, d.end));

// A file left without text is deleted.
function deleteClass(d, { text }, { chance }) {
  if (d.kind !== 'type') return undefined;
  return d.owner || chance(0.3) ? splice(d.start, d.end) : splice(0, text.length);
}

function body(d, { code }, { chance, int }) {
  if (d.kind !== 'method' || code[d.body] !== '{') return undefined;
  return chance(0.5) ? insert(d.start, '// moved\n') : insert(d.body + 1, ` System.getProperty("p${int(1000)}");`);
}

/** By name: the weight, and the mutation. */
export const MUTATIONS = {
  constant: [14, constant],
  modifier: [15, modifier],
  bound: [13, bound],
  annotation: [12, annotation],
  supertype: [12, supertype],
  overload: [13, overload],
  signature: [4, signature],
  'delete member': [8, deleteMember],
  'delete class': [4, deleteClass],
  body: [5, body],
};

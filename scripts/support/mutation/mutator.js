import { codeOf, declarationsIn } from './declarations.js';
import { MUTATIONS } from './mutations.js';

const KINDS = Object.entries(MUTATIONS).flatMap(([kind, [weight]]) => Array(weight).fill(kind));

/** Returns a function from a program's files to a mutation of one: `{ kind, file, before, after }`. */
export function mutator(pristine, random) {
  const parsed = new Map();
  const parse = (file, text) => {
    if (parsed.get(file)?.text !== text) {
      const code = codeOf(text);
      parsed.set(file, { text, code, declarations: declarationsIn(code) });
    }
    return parsed.get(file);
  };

  const words = Object.entries(pristine).map(([file, text]) => [
    file,
    new Set(parse(file, text).code.match(/[\w$]+/g)),
  ]);
  const isUsedOutside = (file, { name, owner }) =>
    words.some(([other, known]) => other !== file && known.has(name) && known.has(owner?.name ?? name));
  const interfaces = [...parsed].flatMap(([file, { declarations }]) =>
    declarations[0]?.form === 'interface' ? [file.slice('src/'.length, -'.java'.length).replaceAll('/', '.')] : [],
  );

  return (files) => {
    const names = Object.keys(files).sort();
    const mustBeUsed = random.chance(0.85);
    for (let tries = 0, kind; ; tries++) {
      // A small program may have no place for some kind.
      if (tries % 2000 === 0) kind = random.pick(KINDS);
      const file = random.pick(names);
      const source = parse(file, files[file]);
      // Types are few beside members, and concern more users.
      const declaration = random.chance(0.2) ? source.declarations[0] : random.pick(source.declarations);
      if (!declaration) continue;
      const splice = MUTATIONS[kind][1](declaration, { ...source, interfaces }, random);
      if (!splice) continue;
      const isPrivate = declaration.modifiers.some(({ word }) => word === 'private');
      // Lombok turns private fields into public methods.
      const isUnused = isPrivate ? !source.code.includes('import lombok.') : !isUsedOutside(file, declaration);
      if (mustBeUsed && isUnused && random.chance(0.99)) continue;
      const after = source.text.slice(0, splice.start) + splice.text + source.text.slice(splice.end);
      if (after !== source.text) return { kind, file, before: source.text, after };
    }
  };
}

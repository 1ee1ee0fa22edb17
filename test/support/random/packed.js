// The first types of a theme become a library, each of whose classes moves by itself among two jars and a folder.
import { ORDER_FILE, ORDERS, STUBS } from './libraries.js';
import { weighted } from './template.js';

export const JAR_CLASSPATH = ['dist/one.jar', 'dist/first', 'dist/two.jar'];

/** A class is in the first root of a list. A second root has a copy of its first version, which may hide it. */
const HOMES = weighted(3, [
  ['lib/one'],
  ['lib/two'],
  ['lib/two'],
  ['lib/first'],
  ['src'],
  ['lib/one', 'lib/two'],
  ['lib/two', 'lib/one'],
]);

/** Returns a function that moves the library's sources. The theme's `packed` says how many types that has. */
export function packing(theme, random) {
  const names = Object.keys(theme.types);
  const packed = names.slice(0, theme.packed ?? 1 + random.int(names.length - 1));
  const paths = packed.map((name) => `${name.replaceAll('.', '/')}.java`);
  let first;
  return (files, choose) => {
    // A themed generator renders the program with no edits before any other.
    first ??= files;
    const moved = { ...files };
    for (const path of paths) {
      const [text, oldText] = [files[`src/${path}`], first[`src/${path}`]];
      moved[`${STUBS}/${path}`] = oldText;
      delete moved[`src/${path}`];
      if (text === undefined) continue;
      const [home, copy] = choose(`${path} home`, HOMES);
      moved[`${home}/${path}`] = text;
      if (copy) moved[`${copy}/${path}`] = oldText;
    }
    for (const jar of ['lib/one', 'lib/two'])
      moved[`${jar}/${ORDER_FILE}`] = `${choose(`${jar} order`, weighted(2, Object.keys(ORDERS)))}\n`;
    return moved;
  };
}

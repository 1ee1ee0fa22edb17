// Programs about one part of the language. Free edits almost never line up the four or five declarations that a subtle
// dependency needs, so a theme supplies the types and leaves their details, and where they live, to chance.
import { LOST } from './libraries.js';
import { editTable } from './table.js';
import { expand } from './template.js';

const PLACES = ['own file', 'own file', 'second class', 'second class', 'commented out', 'deleted'];
const IMPORTS = 'import java.util.*;\nimport java.util.function.*;\n';

/**
 * A generator whose programs are tables of choices. A theme has `settings` to pick from, and `types` by qualified name,
 * each ahead of its users. In some walks the first few types are a library, behind or ahead of a jar with an old copy.
 * `arrange(files, choose)` may move the files elsewhere, and make choices of its own.
 */
export function themedGenerator(theme, random, arrange = (files) => files) {
  const types = Object.entries(theme.types);
  const hasLibrary = random.chance(theme.library ?? 0.25);

  function render(program, onChoice = () => {}) {
    const chooser = (weight) => (key, alternatives) => {
      onChoice(key, alternatives.length, alternatives.weight ?? weight);
      return alternatives[program[key] ?? 0];
    };
    const [rarely, often] = [chooser(1), chooser(3)];
    const inLibrary = hasLibrary ? often('library size', [...types.keys()].slice(1)) : 0;
    const library = hasLibrary && often('library folder', ['lib/first', 'lib/last']);
    const files = {};
    let host;
    for (const [index, [qualified, template]] of types.entries()) {
      const [, home = '', name] = /^(?:(.*)\.)?(.*)$/.exec(qualified);
      const root = index < inLibrary ? library : 'src';
      const folder = [root, ...home.split('.').filter(Boolean)].join('/');
      const place = rarely(`${qualified} place`, PLACES);
      if (place === 'deleted') continue;
      const text = expand(template, qualified, often);
      const isOrdinary = text.startsWith('public ');
      if (place === 'second class' && isOrdinary && host?.folder === folder) {
        files[host.file] += `${text.slice('public '.length)}\n`;
        continue;
      }
      const file = `${folder}/${name}.java`;
      const notes = root === 'src' ? ['', '// edited\n'] : ['', `${LOST}\n`];
      const heading = name === 'package-info' || !home ? '' : `package ${home};\n${IMPORTS}`;
      const body = place === 'commented out' ? text.replaceAll(/^(?!.*\bpackage )/gm, '// ') : text;
      files[file] = `${rarely(`${qualified} note`, notes)}${heading}${body}\n`;
      host = name === 'package-info' ? undefined : { folder, file };
    }
    return arrange(files, rarely);
  }

  const oldCopy = Object.entries(render({})).filter(([file]) => file.startsWith('lib/first/'));
  const jar = Object.fromEntries(oldCopy.map(([file, text]) => [file.replace('first', 'middle'), text]));
  return {
    settings: { ...random.pick(theme.settings), hasLibrary },
    start: {},
    growth: 25,
    render: (program) => ({ ...render(program), ...jar }),
    edit: (program) => editTable(program, render, random),
  };
}

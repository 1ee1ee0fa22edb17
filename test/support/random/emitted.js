// Any source of a theme may be written by hand or by Emitter.java, with the same text and so the same ABI.
import { expand } from './template.js';

const USUALLY_BY_HAND = ['by hand', 'by hand', 'beside its origin', 'elsewhere'];
const USUALLY_GENERATED = ['elsewhere', 'beside its origin', 'in the second round', 'by hand'];

/**
 * Returns a function that puts an origin in the place of each source that is to be generated. The theme's `generated`
 * lists the types that start out so, and its `resources` has templates for further files, which are absent when empty.
 */
export function emitting({ generated = [], resources = {} }) {
  return (files, choose) => {
    const sources = Object.entries(files).map(([file, text]) => {
      const type = file.slice('src/'.length, -'.java'.length).replaceAll('/', '.');
      const way = choose(`${type} author`, generated.includes(type) ? USUALLY_GENERATED : USUALLY_BY_HAND);
      return way === 'by hand' ? [file, text] : origin(type, text, way);
    });
    const others = Object.entries(resources).map(([file, template]) => [file, expand(template, file, choose)]);
    return Object.fromEntries([...sources, ...others.filter(([, text]) => text)]);
  };
}

function origin(type, text, way) {
  const home = way === 'beside its origin' ? type.split('.').slice(0, -1) : ['origins'];
  const name = `Of_${type.replaceAll(/\W/g, '_')}`;
  const lines = text.trimEnd().split('\n');
  const values = [
    `name = "${type}"`,
    ...(way === 'in the second round' ? ['isLate = true'] : []),
    `lines = {\n${lines.map((line) => `  ${JSON.stringify(line)}`).join(',\n')}\n}`,
  ];
  const heading = home.length > 0 ? `package ${home.join('.')};\n` : '';
  return [
    ['src', ...home, `${name}.java`].join('/'),
    `${heading}@emitter.Emitter.Source(${values.join(', ')}) class ${name} {}\n`,
  ];
}

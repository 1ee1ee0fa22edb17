import { codeOf, declarationsIn } from './declarations.js';

const has = (type, modifier) => type.modifiers.some(({ word }) => word === modifier);
const qualified = ({ owner, name }) => (owner ? `${qualified(owner)}.${name}` : name);

/**
 * Spells out the `permits` lists that a source leaves to javac. On JDK 17 the order of an inferred list depends on the
 * batch, a documented limit that would drown other mismatches.
 */
export function withExplicitPermits(text) {
  const code = codeOf(text);
  const types = declarationsIn(code).filter(({ kind }) => kind === 'type');
  const clauses = (type) => code.slice(type.nameAt + type.name.length, type.body);
  const supertypes = (type) => {
    let list = clauses(type).replace(/\bpermits\b[^]*/, '');
    while (/<[^<>]*>|\([^()]*\)/.test(list)) list = list.replace(/<[^<>]*>|\([^()]*\)/, '');
    return list.split(/\W+/);
  };
  // From the end, so that the offsets of the others stay.
  return types.reduceRight((result, type) => {
    if (!has(type, 'sealed') || /\bpermits\b/.test(clauses(type))) return result;
    const children = types.filter((other) => supertypes(other).includes(type.name));
    // A top-level heading cannot name a private class.
    if (!type.owner && children.some((child) => has(child, 'private'))) return result;
    return `${result.slice(0, type.body)}permits ${children.map(qualified).join(', ')} ${result.slice(type.body)}`;
  }, text);
}

import { hash } from '../system/hash.js';
import { ACCESS, readDeclarations, type Member } from './class-declarations.js';

/**
 * Returns a hash of a class file's ABI: all that javac can observe when it compiles other code against the class.
 * Returns null for a local or anonymous class, of which it observes nothing.
 */
export function classAbiHash(bytes: Buffer): string | null {
  try {
    const { header, fields, methods, attributes } = readDeclarations(bytes);
    const [, , name] = header;
    if (name === 'module-info') return hash(bytes);
    const isLocal = attributes.some(([kind]) => kind === 'EnclosingMethod');
    return isLocal ? null : hash(JSON.stringify([header, [...fields, ...methods].filter(isObservable), attributes]));
  } catch {
    // The class is damaged, or from a future format, so any change counts.
    return hash(bytes);
  }
}

/** Tells whether javac sees a member. It skips static initializers, and synthetic members other than bridges. */
const isObservable = ({ flags, name }: Member): boolean =>
  name !== '<clinit>' && (flags & (ACCESS.synthetic | ACCESS.bridge)) !== ACCESS.synthetic;

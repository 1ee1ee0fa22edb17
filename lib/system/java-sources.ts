import { readFileSync } from 'node:fs';
import { hash, keyOf } from './hash.js';

/** A set of Java files that this package ships as source, and compiles on the user's machine. */
export class JavaSources {
  /** A key that changes with the text of any file. */
  readonly key: string;

  constructor(readonly files: readonly string[]) {
    this.key = keyOf(files.map((file) => hash(readFileSync(file))));
  }
}

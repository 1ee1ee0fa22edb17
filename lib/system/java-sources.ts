import { readFileSync } from 'node:fs';
import { hash, keyOf } from './hash.js';

/** A set of Java files that this package ships as source, and compiles on the user's machine. */
export class JavaSources {
  readonly files: readonly string[];
  /** A key that changes with the text of any file. */
  readonly key: string;

  constructor(files: readonly string[]) {
    this.files = files;
    this.key = keyOf(files.map((file) => hash(readFileSync(file))));
  }
}

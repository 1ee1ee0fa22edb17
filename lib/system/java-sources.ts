import { readFileSync } from 'node:fs';
import { hash, keyOf } from './hash.js';

/** Java code that this package ships as source. */
export class JavaSources {
  readonly files: readonly string[];
  /** A key that changes with the text of any file. */
  readonly key: string;

  constructor(files: readonly string[]) {
    this.files = files;
    this.key = keyOf(files.map((file) => hash(readFileSync(file))));
  }
}

import path from 'node:path';
import { JavaSources } from '../system/java-sources.js';
import { walk } from '../system/walk.js';

/** The worker's Java sources. They lie beside this file, and beside the bundle that it becomes part of. */
export class WorkerSources extends JavaSources {
  constructor() {
    super(walk(path.join(import.meta.filename, '..', 'java')).sort());
  }
}

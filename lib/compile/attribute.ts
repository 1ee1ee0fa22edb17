import path from 'node:path';
import { sourceByClassName } from '../formats/class-names.js';
import type { StagedFile } from '../model/compilation.js';
import { classFolder } from '../model/source.js';
import { writeWithFolder } from '../system/write.js';
import type { SourceReport } from '../worker/plugin.js';
import { placeholdersFor } from './placeholders.js';
import type { StagedBatch, Staging } from './staging.js';

/**
 * Returns the staged files, each with its source and its destination. It first adds a placeholder for each
 * package-info.class that the compiler did not write.
 */
export async function attributeOutputs(
  { task, compiled, staging }: StagedBatch,
  reports: ReadonlyMap<string, SourceReport> | undefined,
): Promise<StagedFile[]> {
  const origins = reportedOrigins(reports ?? new Map(), staging);
  const written = new Set(staging.written());
  for (const [source, bytes] of await placeholdersFor(task, compiled)) {
    const module = reports?.get(source.path)?.module ?? source.module;
    const file = path.join(classFolder({ ...source, module }, staging.classes), 'package-info.class');
    if (!written.has(file)) writeWithFolder(file, bytes);
    written.add(file);
    if (!origins.has(file)) origins.set(file, source.path);
  }
  // A compiler that makes no report leaves only the names of the class files to go by.
  const byName = reports ? undefined : sourceByClassName(compiled, staging.classes, task.encoding);

  return [...written].flatMap((from) => {
    const source = origins.get(from) ?? byName?.(from);
    const goesBesideSource =
      task.store.destdir === undefined && source !== undefined && path.isAbsolute(source) && from.endsWith('.class');
    const to = goesBesideSource ? path.join(path.dirname(source), path.basename(from)) : staging.destinationOf(from);
    return to === undefined ? [] : [{ from, to, source }];
  });
}

/** Returns the source of each class file and header that javac may have written, by its staged path. */
function reportedOrigins(reports: ReadonlyMap<string, SourceReport>, staging: Staging): Map<string, string> {
  const { classes, headers } = staging;
  const origins = new Map<string, string>();
  for (const [source, { module = '', generated }] of reports) {
    for (const name of generated) {
      origins.set(path.join(classes, module, `${name.replaceAll('.', path.sep)}.class`), source);
      if (headers) origins.set(path.join(headers, module, `${name.replace(/[.$]/g, '_')}.h`), source);
    }
  }
  return origins;
}

import path from 'node:path';
import { mtimeOf } from '../system/stamp.js';
import { writeWithFolder } from '../system/write.js';
import type { Staged } from '../publish/files.js';
import { classFolder } from '../plan/timestamps.js';
import type { Source } from '../model/source.js';
import type { Context } from '../model/task.js';
import { ownerByName } from '../formats/class-names.js';
import { placeholdersFor } from './placeholders.js';
import type { Compilation } from '../build/rounds.js';

export interface Output extends Staged {
  /** Empty when it belongs to no one source. */
  readonly source: string;
}

/** Adds the placeholders to what the compiler wrote, and says of each file whose it is and where it goes. */
export async function attributeOutputs(
  context: Context,
  sources: readonly Source[],
  compilation: Compilation,
): Promise<Output[]> {
  const { staging, reports, compiled, isComplete } = compilation;
  const listed = new Map(sources.map((source) => [source.path, source]));
  const batch = sources.filter((source) => compiled.has(source.path));
  const owners = new Map<string, string>();
  for (const [file, { module, generated }] of reports) {
    for (const name of generated) {
      owners.set(path.join(staging.classes, module, `${name.replaceAll('.', path.sep)}.class`), file);
      if (staging.headers) owners.set(path.join(staging.headers, module, `${name.replace(/[.$]/g, '_')}.h`), file);
    }
  }
  const placeholders = await placeholdersFor(context, batch);
  const written = placeholders.size > 0 ? staging.outputs() : undefined;
  for (const [source, bytes] of placeholders) {
    const file = path.join(
      classFolder({ ...source, module: reports.get(source.path)?.module ?? source.module }, staging.classes),
      'package-info.class',
    );
    if (!written?.has(file)) writeWithFolder(file, bytes);
    if (!owners.has(file)) owners.set(file, source.path);
  }
  const byName = reports.size === 0 ? ownerByName(batch, staging.classes, context.search.encoding) : () => undefined;

  return [...staging.outputs()].flatMap(([from, place]) => {
    const source = owners.get(from) ?? byName(from) ?? '';
    // javac may have written a neighbour's class along the way.
    if (source === '' && !isComplete) return [];
    const isBeside = context.store.destdir === undefined && path.isAbsolute(source) && from.endsWith('.class');
    const stamp = listed.get(source)?.info.stamp;
    return [
      {
        from,
        to: isBeside ? path.join(path.dirname(source), path.basename(from)) : place,
        source,
        notBefore: stamp ? mtimeOf(stamp) : 0,
      },
    ];
  });
}

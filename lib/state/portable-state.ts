import type { Inputs, JarInfo } from '../model/inputs.js';
import type { Output, SourceRecord, State } from '../model/state.js';

// This is the one file that knows where a state holds paths. The state's files and the build cache's entries are both made
// portable through it, each with its own way to name a file (portable.ts and cache/names.ts).

/** Turns a path into its stored name, or back. The build cache names a file by its role; the state's files ignore that. */
export type MapPath = (file: string, role: 'source' | 'output' | 'input') => string;

/** A state without its records, or some of its fields. */
export type StateParts = Partial<Omit<State, 'records' | 'inputs'>> & { readonly inputs?: Partial<Inputs> };

/** The tables of Inputs whose keys are paths. */
export const TABLES_BY_PATH = ['files', 'resources', 'lombokConfigs', 'contents', 'abis', 'jars'] as const;

/** Maps the path of each output. */
export const mapOutputs = (outputs: readonly Output[], map: MapPath): Output[] =>
  outputs.map(({ file, stamp }) => ({ file: map(file, 'output'), stamp }));

/** Maps a source's path, and the paths in its record. */
export function mapRecord(file: string, record: SourceRecord, map: MapPath): [file: string, record: SourceRecord] {
  return [map(file, record.info ? 'source' : 'input'), { ...record, outputs: mapOutputs(record.outputs, map) }];
}

/** Maps the paths in whichever fields of a state are present. */
export function mapParts<Parts extends StateParts>(parts: Parts, map: MapPath): Parts {
  const { inputs = {}, shared } = parts;
  return { ...parts, ...(shared && { shared: mapOutputs(shared, map) }), inputs: mapInputs(inputs, map) };
}

/** Maps the paths in whichever tables are present. */
export function mapInputs<Tables extends Partial<Inputs>>(inputs: Tables, map: MapPath): Tables {
  const mapInput = (file: string): string => map(file, 'input');
  // In the journal, a jar that is gone has null for its value.
  const mapJar = (jar: JarInfo | null): JarInfo | null => jar && { ...jar, linked: jar.linked.map(mapInput) };
  const mapped: Record<string, unknown> = { ...inputs };
  for (const name of TABLES_BY_PATH) {
    const table = inputs[name];
    if (!table) continue;
    // A lombok.config is named like a source, because its position among the sources decides which ones it governs.
    const role = name === 'lombokConfigs' ? 'source' : 'input';
    mapped[name] = Object.fromEntries(
      Object.entries<unknown>(table).map(([file, value]) => [
        map(file, role),
        name === 'jars' ? mapJar(value as JarInfo | null) : value,
      ]),
    );
  }
  if (inputs.classpath) mapped.classpath = inputs.classpath.map(([entry, hash]) => [mapInput(entry), hash]);
  return mapped as Tables;
}

import type { Inputs } from '../model/inputs.js';
import type { Output, SourceRecord, State } from '../model/state.js';

// The paths in a state, to and from their stored form (portable.ts).

type MapPath = (file: string) => string;

/** A state but for its records, or some of that. */
export type StateParts = Partial<Omit<State, 'records' | 'inputs'>> & { readonly inputs?: Partial<Inputs> };

/** The tables of Inputs whose keys are paths. */
export const BY_PATH = ['files', 'resources', 'lombokConfigs', 'contents', 'abis', 'jars'] as const;

const mapOutputs = (outputs: readonly Output[], map: MapPath): Output[] =>
  outputs.map(({ file, stamp }) => ({ file: map(file), stamp }));

export const mapRecord = (record: SourceRecord, map: MapPath): SourceRecord => ({
  ...record,
  outputs: mapOutputs(record.outputs, map),
});

export function mapParts<Parts extends StateParts>(parts: Parts, map: MapPath): Parts {
  const { inputs = {}, shared } = parts;
  const jars = Object.entries(inputs.jars ?? {}).map(([file, jar]) => [
    file,
    jar && { ...jar, linked: jar.linked.map(map) },
  ]);
  const tables = { ...inputs, jars: inputs.jars && (Object.fromEntries(jars) as Inputs['jars']) };
  const mapped = BY_PATH.flatMap((name) =>
    tables[name]
      ? [[name, Object.fromEntries(Object.entries(tables[name]).map(([file, value]) => [map(file), value as unknown]))]]
      : [],
  );
  return {
    ...parts,
    ...(shared && { shared: mapOutputs(shared, map) }),
    inputs: {
      ...inputs,
      ...(Object.fromEntries(mapped) as Partial<Inputs>),
      ...(inputs.classpath && { classpath: inputs.classpath.map(([entry, hash]) => [map(entry), hash]) }),
    },
  };
}

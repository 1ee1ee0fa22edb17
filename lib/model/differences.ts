import { keysWhere } from './layered-map.js';
import { pathsOf, type Source } from './source.js';
import { isEqual, type NewStamps, type SourceRecord, type SourceRecords } from './state.js';

/** How the sources differ from their records. Later stages go through these, and not through all sources. */
export interface Differences {
  /** Those that are new or distrusted, or of which anything has a new stamp. No other can be stale by itself. */
  readonly touched: readonly Source[];
  /** Those that were listed, and no longer are. */
  readonly deleted: readonly string[];
}

const isUnlisted = ({ info }: SourceRecord): boolean => !info;

export function differencesOf(sources: readonly Source[], records: SourceRecords, outputs: NewStamps): Differences {
  let stillListed = 0;
  const touched = sources.filter(({ path, info }) => {
    const record = records.get(path);
    if (!record?.info) return true;
    stillListed++;
    const isRestamped = outputs.size > 0 && record.outputs.some(({ file }) => outputs.has(file));
    return record.isDistrusted === true || isRestamped || !isEqual(info, record.info);
  });
  const deleted: string[] = [];
  if (stillListed < records.size - keysWhere(records, isUnlisted).length)
    records.forEach(({ info }, file) => info && !pathsOf(sources).has(file) && deleted.push(file));
  return { touched, deleted };
}

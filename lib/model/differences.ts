import { keysWhere } from './layered-map.js';
import { pathsOf, type Source } from './source.js';
import { isEqual, type NewStamps, type SourceRecord, type SourceRecords } from './state.js';

/**
 * How the sources differ from the previous build's records. For speed, later stages go through these lists, and not
 * through all sources.
 */
export interface Differences {
  /**
   * The sources that are new or distrusted, or whose file or outputs have a new stamp. No other can be stale by itself.
   */
  readonly touched: readonly Source[];
  /** The sources that the task listed in the previous build, and no longer lists. */
  readonly deleted: readonly string[];
}

const isUnlisted = ({ info }: SourceRecord): boolean => !info;

/** Compares the task's sources and the stamps of their outputs with the previous build's records. */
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
  // Counting shows whether any source is gone, which usually saves going through all records.
  if (stillListed < records.size - keysWhere(records, isUnlisted).length) {
    records.forEach(({ info }, file) => {
      if (info && !pathsOf(sources).has(file)) deleted.push(file);
    });
  }
  return { touched, deleted };
}

import { keysWhere } from '../model/layered-map.js';
import { fullPlan, type Affected } from '../model/plan.js';
import type { SourceRecord } from '../model/state.js';
import type { ChangeSet } from './changes.js';

/**
 * Returns the other sources whose class names clash with those of the revised sources. javac reports a class that is
 * declared twice only when it compiles both sources. And a top-level class `A$1` takes that name from an anonymous
 * class in `A`, which then becomes `A$2`.
 */
export function nameClashes({ revisions, records }: ChangeSet): Affected {
  const revised = new Map<string, { name: string; file: string }[]>();
  for (const { file, record } of revisions) {
    // A name that is given up matters only if it may go to a nested class.
    const names = [...namesOf(records.get(file)), ...namesOf(record).filter((name) => name.includes('$'))];
    for (const name of names) revised.set(stemOf(name), [...(revised.get(stemOf(name)) ?? []), { name, file }]);
  }
  const batch = new Map<string, string>();
  if (revised.size === 0) return { kind: 'partial', batch };

  const revisedFiles = new Set(revisions.map(({ file }) => file));
  // Names that were declared before have been checked, but an edit can give a class new anonymous ones. So if the names
  // are the same, only a name with a "$" can clash.
  const hasSameNames = revisions.every(
    ({ file, record }) => String(record?.declares) === String(records.get(file)?.declares) && !hasDollar(record),
  );
  const candidates = hasSameNames ? keysWhere(records, hasDollar) : records.keys();
  for (const file of candidates) {
    if (revisedFiles.has(file)) continue;
    const record = records.get(file);
    for (const name of namesOf(record)) {
      const rival = revised.get(stemOf(name))?.find((other) => clashes(name, other.name))?.file;
      if (rival === undefined) continue;
      // An implicit source cannot be put in a batch.
      if (!record?.info || (records.get(rival)?.info === undefined && records.has(rival)))
        return fullPlan(`${file} and ${rival} declare the same class`);
      batch.set(file, `declares a class that ${rival} may declare`);
    }
  }
  return { kind: 'partial', batch };
}

const hasDollar = (record: SourceRecord | undefined): boolean =>
  record?.declares.some((name) => name.includes('$')) ?? false;

/**
 * Returns a source's top-level classes, as `module/name`. A generated source counts as having none, as the Filer itself
 * looks in the package and refuses a name that is taken.
 */
const namesOf = (record: SourceRecord | undefined): string[] =>
  record && !record.generated ? record.declares.map((name) => `${record.module ?? ''}/${name}`) : [];

/** Returns a name up to its first `$`. Only names with the same stem can clash. */
const stemOf = (name: string): string => (name.includes('$') ? name.slice(0, name.indexOf('$')) : name);

const clashes = (a: string, b: string): boolean => a === b || a.startsWith(`${b}$`) || b.startsWith(`${a}$`);

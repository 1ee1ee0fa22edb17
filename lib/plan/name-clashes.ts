import { keysWhere } from '../model/layered-map.js';
import { fullPlan, type Affected } from '../model/plan.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import type { Revision } from './changes.js';

/**
 * The sources whose class names clash with those of the revised ones. javac notices a class that is declared twice only
 * when it is given both sources. And a top-level `A$1` takes that name from a class inside `A`.
 */
export function nameClashes(revisions: readonly Revision[], records: SourceRecords): Affected {
  const revised = new Map<string, { name: string; file: string }[]>();
  for (const { file, record } of revisions) {
    // A name that is given up matters only if it may go to a nested class.
    const names = [...namesOf(records.get(file)), ...namesOf(record).filter((name) => name.includes('$'))];
    for (const name of names) revised.set(stemOf(name), [...(revised.get(stemOf(name)) ?? []), { name, file }]);
  }
  const files = new Set(revisions.map(({ file }) => file));
  const batch = new Map<string, string>();
  // Names that were declared before have been checked, but an edit can give a class new anonymous ones.
  const isSettled = revisions.every(
    ({ file, record }) => String(record?.declares) === String(records.get(file)?.declares) && !hasDollar(record),
  );
  for (const file of revised.size === 0 ? [] : isSettled ? keysWhere(records, hasDollar) : records.keys()) {
    const record = records.get(file);
    for (const name of files.has(file) ? [] : namesOf(record)) {
      const twin = revised.get(stemOf(name))?.find((other) => clashes(name, other.name))?.file;
      if (twin === undefined) continue;
      if (!record?.info || (records.get(twin)?.info === undefined && records.has(twin)))
        return fullPlan(`${file} and ${twin} declare the same class`);
      batch.set(file, `declares a class that ${twin} may declare`);
    }
  }
  return { kind: 'partial', batch };
}

const hasDollar = (record: SourceRecord | undefined): boolean =>
  record?.declares.some((name) => name.includes('$')) ?? false;

/** A generated source has none: the Filer refuses a name that is taken, and looks in its package to know. */
const namesOf = (record: SourceRecord | undefined): string[] =>
  record && !record.generated ? record.declares.map((name) => `${record.module ?? ''}/${name}`) : [];

const stemOf = (name: string): string => (name.includes('$') ? name.slice(0, name.indexOf('$')) : name);

const clashes = (a: string, b: string): boolean => a === b || a.startsWith(`${b}$`) || b.startsWith(`${a}$`);

import { fileSetOf, filesIn, type Ledger } from '../model/ledger.js';
import { pathsOf } from '../model/source.js';
import type { State } from '../model/state.js';
import type { Ownership, Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import type { Disk } from '../system/disk.js';
import { byCodeUnit, isInside, unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { divideLedger } from './ownership.js';
import { collectSources, isSelected, withRoot } from './sources/collect.js';
import { readSource } from './sources/read.js';
import { createSelection } from './sources/selection.js';
import { sourcepathOf } from './sources/sourcepath.js';

/** A task's sources, with the ledger divided according to them. */
interface SourcesAndEntries extends Pick<Survey, 'sources' | 'sourcepath' | 'absent'> {
  readonly entries: Pick<Ownership, 'replaced' | 'others' | 'deselected'>;
}

/** Finds the task's sources: those that it lists now, and the absent ones that the ledger says it must keep current. */
export function findTaskSources(task: Task, ledger: Ledger, state: State | undefined, disk: Disk): SourcesAndEntries {
  const selection = createSelection(task.config);
  const outputs = fileSetOf(ledger);
  const collected = collectSources(task, selection, state?.records, disk);
  // A glob may match a source that a processor generated in the previous build, which is an output.
  const generated = filesIn(ledger.filter(({ kind }) => kind === 'shared'));
  const listed = generated.some((file) => pathsOf(collected).has(file))
    ? collected.filter(({ path }) => !outputs.has(path))
    : collected;
  const { replaced, others, unlisted, joined } = divideLedger(ledger, task.store, pathsOf(listed));

  // Once the output folder has been emptied, a build holds only what the task lists.
  const wasOutputEmptied = outputs.size > 0 && !ledger.some((entry) => entry.outputs.some(isFile));
  const bases = unique((task.streamed ? listed : []).map(({ base }) => base)).flatMap((base) => base ?? []);
  const skipped = new Set<string>();
  const absent = (wasOutputEmptied ? [] : unique([...unlisted, ...joined])).flatMap((file) => {
    const base = bases.find((folder) => isInside(file, folder));
    const source = withRoot(readSource({ path: file, base }, task, state?.records), task.roots);
    // A stream may skip unchanged sources. A scan skips none, so what it leaves out is meant to go.
    const isSkipped = task.streamed !== undefined && isSelected(source, task.roots, selection);
    if (isSkipped) skipped.add(file);
    return isSkipped || joined.has(file) ? [source] : [];
  });
  const sources = absent.length === 0 ? listed : [...listed, ...absent].sort((a, b) => byCodeUnit(a.path, b.path));
  const deselected = new Set([...unlisted].filter((file) => !skipped.has(file)));
  return {
    sources,
    sourcepath: sourcepathOf(task, sources),
    absent: new Set(absent.map(({ path }) => path)),
    entries: { replaced, others: wasOutputEmptied ? [] : others, deselected },
  };
}

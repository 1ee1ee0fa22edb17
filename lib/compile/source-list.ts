import path from 'node:path';
import { outputFolders } from '../compilers/output-folders.js';
import { simplePart } from '../model/names.js';
import { isProcessOnly, isReadAsClass, readsAllSources, runsProcessors, skipsOf, type Plan } from '../model/plan.js';
import { isModuleDescriptor, type Source } from '../model/source.js';
import { filesOf, type SourceRecord } from '../model/state.js';
import type { PreviousOutputs } from '../model/survey.js';
import { isInside, nameUnder, unique } from '../system/paths.js';
import { listEntry, type ListedSource, type ListEntry } from '../worker/source-list.js';
import type { Workspace } from './invoke.js';

/**
 * The list entries of neighbours that are read as classes. They are cached, as nearly all stay the same from one edit
 * to the next. An entry holds the location of its record's outputs. That is safe, as publishing an output gives its
 * source a new record.
 */
const cachedEntries = new WeakMap<SourceRecord, { readonly roots: string; readonly entry: ListEntry }>();

/**
 * Whether javac gets a source on its command line. It always gets module descriptors, to know that it compiles modules.
 */
export const isOnCommandLine = (source: Source, plan: Plan): boolean =>
  isPlanned(source, plan) || isModuleDescriptor(source);

const isPlanned = ({ path: file }: Source, plan: Plan): boolean =>
  plan.kind === 'full' || readsAllSources(plan) || plan.batch.has(file) || isProcessOnly(plan, file);

/** Returns the list that tells javac's plugin which sources are in the batch, and where to read the others' classes. */
export function describeSources(workspace: Workspace, plan: Plan, previous: PreviousOutputs): ListEntry[] {
  return describeListed(workspace, plan, previous).concat(describeGenerated(workspace, plan, previous).map(listEntry));
}

function describeListed(workspace: Workspace, plan: Plan, previous: PreviousOutputs): ListEntry[] {
  const { task, sources, copies, invocation } = workspace;
  const roots = unique([...task.roots.map(({ folder }) => folder), ...invocation.sourcepath]);
  const rootsKey = roots.join('\0');
  const describe = (source: Source, record: SourceRecord | undefined): ListedSource => {
    // javac needs no help to find the classes of the sources on its command line.
    const classes = record?.isCompact || isPlanned(source, plan) ? [] : record?.declares;
    return {
      path: copies.pathOf(source),
      inBatch: record === undefined,
      isOnCommandLine: isOnCommandLine(source, plan),
      module: record?.module ?? source.module,
      ...(plan.kind === 'partial' && skipsOf(plan, source.path)),
      classes,
      aliases: namesSuggestedBy(source, roots).filter((name) => !classes?.includes(name)),
    };
  };
  return sources.map((source) => {
    const record = plan.kind === 'full' || plan.batch.has(source.path) ? undefined : plan.records.get(source.path);
    if (!record || plan.kind === 'full' || !isReadAsClass(plan, source.path, record))
      return listEntry(describe(source, record));
    const cached = cachedEntries.get(record);
    if (cached?.roots === rootsKey && !source.copy) return cached.entry;
    const entry = listEntry({ ...describe(source, record), ...classFilesOf(record, previous) });
    if (!source.copy) cachedEntries.set(record, { roots: rootsKey, entry });
    return entry;
  });
}

/** Describes the generated sources. While processors are idle, the classes from their last run stand in for those. */
function describeGenerated({ task }: Workspace, plan: Plan, previous: PreviousOutputs): ListedSource[] {
  if (plan.kind === 'full' || runsProcessors(plan) || !plan.processing) return [];
  const [destdir] = outputFolders(task).classes;
  return [...plan.records].flatMap(([file, { generated, module, declares }]) => {
    if (!generated) return [];
    const folders = (declares[0] ?? '').split('.').slice(0, -1);
    const classFiles = generated.map(simplePart);
    const classFolder = previous.locate(path.join(destdir, module ?? '', ...folders));
    return [{ path: file, inBatch: false, isOnCommandLine: false, module, classes: declares, classFolder, classFiles }];
  });
}

/** Returns the class names that javac would infer from the source's path, one for each root that it lies in. */
function namesSuggestedBy(source: Source, roots: readonly string[]): string[] {
  return roots
    .filter((root) => isInside(source.path, root))
    .map((root) => nameUnder(source.path, root).slice(0, -'.java'.length))
    .filter((name) => !/[ .]/.test(name))
    .map((name) => name.replaceAll('/', '.'));
}

/** Returns where javac finds a neighbour's class files. */
function classFilesOf(
  record: SourceRecord,
  previous: PreviousOutputs,
): Pick<ListedSource, 'classFolder' | 'classFiles'> {
  const classes = filesOf(record.outputs).filter((file) => file.endsWith('.class'));
  return {
    classFolder: classes[0] && previous.locate(path.dirname(classes[0])),
    classFiles: classes.map((file) => path.basename(file, '.class')),
  };
}

import path from 'node:path';
import { outputFolders } from '../compilers/output-folders.js';
import type { Plan } from '../model/plan.js';
import type { Source } from '../model/source.js';
import { filesOf, type SourceRecord } from '../model/state.js';
import { isInside, nameUnder, unique } from '../system/paths.js';
import type { ListedSource } from '../worker/plugin.js';
import type { Workspace } from './invoke.js';
import { classFileName } from './records.js';

/** Tells javac's plugin which sources are in the batch, and where the classes of the others are to be read from. */
export function describeSources(workspace: Workspace, plan: Plan): ListedSource[] {
  return [...describeListed(workspace, plan), ...describeGenerated(workspace, plan)];
}

function describeListed({ task, sources, copies, invocation }: Workspace, plan: Plan): ListedSource[] {
  const roots = unique([...task.roots.map(({ folder }) => folder), ...invocation.sourcepath]);
  return sources.map((source) => {
    const record = plan.kind === 'full' || plan.batch.has(source.path) ? undefined : plan.records.get(source.path);
    // javac finds the classes of the sources that it is given by itself.
    const isGiven = plan.kind === 'partial' && (plan.readsAll || plan.given.has(source.path));
    const classes = record?.isCompact || isGiven ? [] : record?.declares;
    const listed = {
      path: copies.pathOf(source),
      inBatch: record === undefined,
      module: record?.module ?? source.module,
      classes,
      aliases: namesSuggestedBy(source, roots).filter((name) => !classes?.includes(name)),
    };
    return record && plan.kind === 'partial' && plan.readAsClasses.has(source.path)
      ? { ...listed, ...classFilesOf(record) }
      : listed;
  });
}

/** While processors are idle, the classes that they led to last time stand in for their work. */
function describeGenerated({ task }: Workspace, plan: Plan): ListedSource[] {
  if (plan.kind === 'full' || plan.runsProcessors || !plan.processing) return [];
  const [destdir] = outputFolders(task).classes;
  return [...plan.records].flatMap(([file, { generated, module, declares }]) => {
    if (!generated) return [];
    const folders = (declares[0] ?? '').split('.').slice(0, -1);
    const classFiles = generated.map((name) => path.basename(classFileName(name), '.class'));
    const classFolder = path.join(destdir, module ?? '', ...folders);
    return [{ path: file, inBatch: false, module, classes: declares, classFolder, classFiles }];
  });
}

/** The class names that javac would infer from the source's path. */
function namesSuggestedBy(source: Source, roots: readonly string[]): string[] {
  return roots
    .filter((root) => isInside(source.path, root))
    .map((root) => nameUnder(source.path, root).slice(0, -'.java'.length))
    .filter((name) => !/[ .]/.test(name))
    .map((name) => name.replaceAll('/', '.'));
}

function classFilesOf({ outputs }: SourceRecord): Pick<ListedSource, 'classFolder' | 'classFiles'> {
  const classes = filesOf(outputs).filter((file) => file.endsWith('.class'));
  return {
    classFolder: classes[0] && path.dirname(classes[0]),
    classFiles: classes.map((file) => path.basename(file, '.class')),
  };
}

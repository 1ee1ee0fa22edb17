import type { Processing, ProcessorRecord } from '../model/processing.js';
import type { PluginReport } from '../worker/plugin.js';

// These functions interpret what the worker's javac plugin reports about processors and other plugins.

/** The reason for untracked dependencies on a JDK where the worker cannot observe processors. */
export const PROCESSORS_UNWATCHED = 'annotation processors cannot be watched on this JDK';

const isLombok = ({ name }: ProcessorRecord): boolean => name.startsWith('lombok.');
const isErrorProne = (name: string): boolean => name === 'ErrorProne' || name.startsWith('com.google.errorprone.');

/** Returns what took part in a compile, or undefined if javac worked alone or its processors could not be watched. */
export function processingOf({ plugins, listeners, hasProcessors, watched }: PluginReport): Processing | undefined {
  if (hasProcessors ? !watched : plugins.length + listeners.length === 0) return undefined;
  const { processors = [], resources = [], code = [], rounds = 0, hasVar = true } = watched ?? {};
  return {
    processors: processors.filter((processor) => !isLombok(processor)),
    rounds,
    lombok: processors.some((processor) => isLombok(processor) && !processor.isUncalled)
      ? { resolvesVal: !hasVar }
      : undefined,
    hasErrorProne: plugins.some(isErrorProne),
    resources,
    code,
    takesPaths: watched?.takesPaths ? true : undefined,
    readsAnyResource: Boolean(watched?.readsAnyResource) || !plugins.every(isErrorProne),
    hidesCode: plugins.length > 0,
  };
}

/** Returns why a processor or plugin makes the effects of an edit impossible to track, or undefined if none does. */
export function whyUntrackable(report: PluginReport): string | undefined {
  const { plugins, listeners, hasProcessors, watched, sources } = report;
  if (hasProcessors && !watched) return PROCESSORS_UNWATCHED;
  const plugin = plugins.find((name) => !isErrorProne(name));
  if (plugin !== undefined) return `the compiler plugin ${plugin} may read any source`;
  const listener = listeners.find((name) => !isErrorProne(name));
  if (listener !== undefined)
    return `${/doclint/i.test(listener) ? 'doclint' : listener} follows the compiler, and may read any source`;
  const editor = watched?.treeEditors[0];
  if (editor !== undefined) return `the processor ${editor} rewrites the sources in memory`;
  const writer = watched?.classWriters[0];
  if (writer !== undefined) return `the processor ${writer} writes class files, which have no source to follow`;
  const yieldsNothing = Object.values(sources).some(
    ({ declares, generated }) => generated.length === 0 && declares.some((name) => !name.endsWith('-info')),
  );
  return hasProcessors && yieldsNothing ? 'javac only runs processors, and so reports no dependencies' : undefined;
}

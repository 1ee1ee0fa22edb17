import type { Facts } from '../model/facts.js';
import type { Processing, ProcessorRecord } from '../model/processing.js';
import { readWholeJson } from '../system/reports.js';

// This file starts our javac plugin, and reads the JSON report that the plugin writes beside the source list (see
// source-list.ts).

/** What the plugin reports about one compiled source. */
export interface SourceReport {
  /** The source's module, when several modules are compiled together. */
  module?: string;
  /** The top-level classes that the source declares. */
  declares: string[];
  /** The classes that javac wrote for the source. */
  generated: string[];
  /**
   * Set when the class files lose something that javac knows from the source. It says who could notice: the users of
   * some members, or all users. See ClassFileLosses.java.
   */
  losses?: 'members' | 'all';
  /** How far processing changed the source's declarations. See Rewrites.java. */
  rewritten?: 'members' | 'all';
  /** Set for a compact source file, whose class no other source can name. */
  isCompact?: true;
  facts: Facts;
}

/** What the plugin saw the annotation processors do. See ProcessorWatch.java. */
interface WatchReport extends Pick<Processing, 'resources' | 'code' | 'rounds'> {
  /** The processors that javac initialised. */
  processors: ProcessorRecord[];
  /** The names of the processors that changed a syntax tree. */
  treeEditors: string[];
  /** The names of the processors that wrote a class file. */
  classWriters: string[];
  /** Whether a processor got the path of a resource, through which it could read other files unseen. */
  takesPaths: boolean;
  /** Whether a processor did so that does not declare itself incremental, and so has promised nothing. */
  readsAnyResource: boolean;
  /** Whether a file of an idle processor could not be written as before. */
  lacksIdleOutputs: boolean;
  /** Whether the language level is 10 or later, and so has `var`. */
  hasVar: boolean;
}

/** What the plugin reports about one run of javac. */
export interface PluginReport {
  /** The names of the other plugins that -Xplugin starts. */
  plugins: string[];
  /** The class names of the other task listeners: plugins, doclint, and processors that check code. */
  listeners: string[];
  hasProcessors: boolean;
  /** What the processors did. It is missing when there were none, and when they could not be watched. */
  watched?: WatchReport;
  /** The report on each compiled source, by the source's path. */
  sources: Record<string, SourceReport>;
  /** The paths of the neighbours that javac read as source. A generated source that came out the same is one. */
  neighbours: string[];
  /**
   * A hash of the order of a source's inferred `permits` lists, by the source's path. It is there for each source that
   * javac read, including neighbours, in which that order could vary.
   */
  permitsOrders: Record<string, string>;
}

/**
 * Returns the javac arguments that start our plugin. There are none with --processor-module-path, because javac then
 * looks for plugins only in modules, and would not find ours.
 */
export function pluginArguments(compilerargs: readonly string[], sourceList: string | undefined): string[] {
  if (usesProcessorModules(compilerargs)) return [];
  if (sourceList === undefined) return ['-Xplugin:GulpAntJavac'];
  // javac splits a plugin's arguments at spaces, so the path is encoded.
  return [`-Xplugin:GulpAntJavac ${Buffer.from(sourceList).toString('base64url')}`];
}

export const usesProcessorModules = (compilerargs: readonly string[]): boolean =>
  [...compilerargs, process.env.JDK_JAVAC_OPTIONS ?? ''].some((argument) =>
    argument.includes('--processor-module-path'),
  );

/** Returns the plugin's report, or undefined if the plugin did not run to the end, and after most failed compiles. */
export function readReport(sourceList: string): PluginReport | undefined {
  return readWholeJson<PluginReport>(`${sourceList}.report`);
}

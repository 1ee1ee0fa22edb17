import { readFileSync } from 'node:fs';
import type { Facts } from '../model/facts.js';
import type { Processing, ProcessorRecord } from '../model/processing.js';
import { isFile } from '../system/stat.js';

// How our javac plugin is started, and the report that it writes beside the list of sources (source-list.ts).

/** What javac learnt about one compiled source. */
export interface SourceReport {
  /** Set when several modules are compiled together. */
  module?: string;
  /** Its top-level classes. */
  declares: string[];
  /** The classes that were written for it. */
  generated: string[];
  losses?: 'members' | 'all';
  isCompact?: true;
  facts: Facts;
}

export interface WatchReport extends Pick<Processing, 'resources' | 'code'> {
  /** Those that javac called. */
  processors: ProcessorRecord[];
  /** The names of those that changed a syntax tree. */
  treeEditors: string[];
  /** The names of those that made a class file. */
  classWriters: string[];
  /** A processor that promises nothing has learnt the path of a resource. */
  takesPaths: boolean;
  /** The language level is 10 or later. */
  hasVar: boolean;
}

export interface PluginReport {
  /** The other plugins that -Xplugin names. */
  plugins: string[];
  /** The classes of all others who followed the compilation. */
  listeners: string[];
  hasProcessors: boolean;
  /** Missing without processors, and when they could not be watched. */
  watched?: WatchReport;
  sources: Record<string, SourceReport>;
  /** The neighbours that javac read as source. */
  neighbours: string[];
  /** For each source that javac read, neighbours too, and whose inferred permits lists could vary: a hash of their order. */
  permitsOrders: Record<string, string>;
}

/** The arguments that start our plugin. There are none when javac looks for plugins in modules only, and would miss it. */
export function pluginArguments(compilerargs: readonly string[], sourceList: string | undefined): string[] {
  const all = [...compilerargs, process.env.JDK_JAVAC_OPTIONS ?? ''];
  if (all.some((argument) => argument.includes('--processor-module-path'))) return [];
  return [
    `-Xplugin:GulpAntJavac${sourceList === undefined ? '' : ` ${Buffer.from(sourceList).toString('base64url')}`}`,
  ];
}

/** The plugin's report; undefined when the plugin did not run to the end, and after most failures. */
export function readReport(sourceList: string): PluginReport | undefined {
  const file = `${sourceList}.report`;
  return isFile(file) ? (JSON.parse(readFileSync(file, 'utf8')) as PluginReport) : undefined;
}

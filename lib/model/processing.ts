/** What an annotation processor depended on when it last ran. */
export interface ProcessorRecord {
  /** Its class. */
  readonly name: string;
  /** The annotations that it supports or searched for, in javac's patterns. */
  readonly annotations: readonly string[];
  /** The top-level classes that it looked at, outside the JDK. */
  readonly reads: readonly string[];
  /** Those of them whose syntax trees it asked for, method bodies included. */
  readonly trees: readonly string[];
  /** The packages that it looked into, whether to list them or to find a class by name. */
  readonly packages: readonly string[];
  /** It asked for the list of all sources. */
  readonly listsSources: boolean;
  /** It went through several annotations, whose order depends on those in all sources. */
  readonly listsAnnotations: boolean;
  /** It may see method bodies without asking for a tree, as it has not promised otherwise. */
  readonly readsCode: boolean;
  /** It keeps its annotations from later processors. */
  readonly claims: boolean;
}

/** What takes part in compiling beside javac itself, and what it read. */
export interface Processing {
  /** Those that ran, but for Lombok. They run together, or else all stay idle. */
  readonly processors: readonly ProcessorRecord[];
  /** Set when Lombok ran. It runs on every batch. Before Java 10, it has to work out the type of a `val` by itself. */
  readonly lombok?: { readonly resolvesVal: boolean };
  readonly hasErrorProne: boolean;
  /** The resources that were looked for, by their names below a path entry or an output folder. */
  readonly resources: readonly string[];
  /** The same, for the classes and services that were looked for in order to run them. */
  readonly code: readonly string[];
  /** Something may have read resources unseen. */
  readonly readsAnyResource: boolean;
  /** A plugin shares the processors' class loader, so `code` is unknown. */
  readonly hidesCode: boolean;
}

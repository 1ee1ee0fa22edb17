/** A file that a processor wrote through the Filer. */
export interface ProcessorOutput {
  /** The round of annotation processing in which it closed the file, from 1. */
  readonly round: number;
  /** A class resource lies among the class files. The other kinds lie in the folder for generated sources. */
  readonly kind: 'source' | 'class resource' | 'source resource';
  /** The file's name below that folder, with slashes. */
  readonly name: string;
  /** The worker's hash of the file. */
  readonly hash: string;
}

/** What an annotation processor depended on when it last ran, and what it wrote. */
export interface ProcessorRecord {
  /** The name of the processor's class. */
  readonly name: string;
  /** The annotations that it supports or searched for, in javac's patterns. */
  readonly annotations: readonly string[];
  /** The top-level classes that it looked at, outside the JDK, unless they are among `headers`. */
  readonly reads: readonly string[];
  /** The top-level classes of which it saw only the header. With `listsSources` this is empty, and all are meant. */
  readonly headers: readonly string[];
  /** The classes among `reads` whose syntax trees or files it asked for. Those include the method bodies. */
  readonly trees: readonly string[];
  /** The packages that it looked into, whether to list them or to find a class by name. */
  readonly packages: readonly string[];
  /** The files that it looked for or created through the Filer, named like its outputs. */
  readonly resources: readonly string[];
  readonly outputs: readonly ProcessorOutput[];
  /** The file names of its jar, and of the jars that its code refers to. A processor that runs alone has none. */
  readonly libraries?: readonly string[];
  /** Whether it may meet other processors in ways that are not recorded: system properties, or the packages that they load. */
  readonly sharesState: boolean;
  /** Whether it asked for the list of all sources, or of a module's packages. */
  readonly listsSources: boolean;
  /** Whether it went through several annotations, whose order depends on the annotations in all sources. */
  readonly listsAnnotations: boolean;
  /**
   * Whether it may see method bodies without asking for a tree. That is assumed unless it has promised otherwise, or its
   * code has no means to.
   */
  readonly readsCode: boolean;
  /** Whether it claims its annotations, which keeps them from later processors. */
  readonly claims: boolean;
  /** Set when javac only initialised it, having no annotation for it. What it read then may decide what it supports. */
  readonly isUncalled?: true;
}

/** The processors and plugins that took part in a compile, and what they read. */
export interface Processing {
  /** The processors that javac started, except Lombok, in javac's order. */
  readonly processors: readonly ProcessorRecord[];
  /** The number of rounds of annotation processing. */
  readonly rounds: number;
  /** Set when a file was written that no processor's record lists. Nothing of this run can then be reused in the next. */
  readonly hasUnknownOutputs?: true;
  /**
   * Set when Lombok ran. Unlike the other processors, it runs on every batch. `resolvesVal` is true before Java 10,
   * where Lombok has to work out the type of a `val` by itself.
   */
  readonly lombok?: { readonly resolvesVal: boolean };
  readonly hasErrorProne: boolean;
  /** The resources that were looked for, by their names below a path entry or an output folder. */
  readonly resources: readonly string[];
  /** The classes and services that were looked for in order to run processors and plugins, named like `resources`. */
  readonly code: readonly string[];
  /** Set when a processor learnt the path of a resource, from which it can derive the paths of other files. */
  readonly takesPaths?: true;
  /** Whether a processor or plugin may have read resources in a way that cannot be watched. */
  readonly readsAnyResource: boolean;
  /** Whether `code` is unknown, because a plugin uses the same class loader as the processors. */
  readonly hidesCode: boolean;
}

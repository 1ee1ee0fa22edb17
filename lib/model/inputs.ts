import type { Stamp } from './stamp.js';

/** All that the compiler may read besides the task's own sources. */
export interface Inputs {
  /** Hashes of what is not a file, such as the JDK. Each key names its subject for the log. */
  readonly settings: Readonly<Record<string, string>>;
  /** Hashes of the files whose change affects every source, such as a processor's jar. */
  readonly files: Record<string, string>;
  /**
   * Hashes of the classes and sources in folders on the paths, by class name. A change to one affects only its users.
   */
  readonly library: Record<string, string>;
  /** Hashes of the files that only processors read. */
  readonly resources: Record<string, string>;
  /** A hash for each lombok.config, with the files that it imports. It concerns the sources below its folder. */
  readonly lombokConfigs: Record<string, string>;
  /** Stamps that hold the hash of a file's contents. */
  readonly contents: Record<string, Stamp>;
  /** Stamps that hold the hash of a class file's ABI. The hash is null for a local class, which has no ABI. */
  readonly abis: Record<string, Stamp<string | null>>;
  /** What reading each jar's directory revealed. */
  readonly jars: Record<string, JarInfo>;
  /** The jars and folders in which javac looks for classes, in order. A jar has the hash of its contents. */
  readonly classpath: readonly (readonly [entry: string, hash: string])[];
  /** The classes that those jars have in each package that the build has looked into. See jar-classes.ts. */
  readonly jarClasses: Readonly<Record<string, string>>;
}

/** All that is known of a jar without reading a class. */
export interface JarInfo {
  /** The entries of its manifest's Class-Path. */
  readonly linked: readonly string[];
  /** Set when the file is not a zip archive, so that javac will fail on it. */
  readonly isUnreadable?: true;
  /** Set when javac may refuse the archive or its manifest, or find other classes through them than the plugin does. */
  readonly isIrregular?: true;
  /** The packages of the sources that it holds, if it has any. */
  readonly sourcePackages?: readonly string[];
  /** Set when the jar holds a processor or a plugin, or code that one of them has loaded. */
  readonly hasCode?: true;
  /** A hash of the entries that processors have looked for, if it has any. */
  readonly resources?: string;
  /** A key for how the jar was read, which includes the rule for the entries that count as code and as resources. */
  readonly rule: string;
}

/** Returns empty inputs, for a survey to fill. */
export const noInputs = (): Inputs => ({
  settings: {},
  files: {},
  // This object has no prototype, as a class may be called "constructor".
  library: Object.create(null) as Inputs['library'],
  resources: {},
  lombokConfigs: {},
  contents: {},
  abis: {},
  jars: {},
  classpath: [],
  jarClasses: {},
});

/** Whether two builds have the same classpath entries, in the same order and with the same hashes. */
export const isSameClasspath = ({ classpath: a }: Inputs, { classpath: b }: Inputs): boolean =>
  a.length === b.length && a.every(([entry, hash], index) => entry === b[index]?.[0] && hash === b[index][1]);

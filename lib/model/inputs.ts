import type { Stamp } from './stamp.js';

/** All that the compiler may read besides the task's own sources. */
export interface Inputs {
  /** Hashes of what is not a file, such as the JDK. Each key names its subject for the log. */
  readonly settings: Readonly<Record<string, string>>;
  /** Hashes of the files that concern every source, such as jars. */
  readonly files: Record<string, string>;
  /** Hashes of the classes and sources in folders on the paths, by class name. Each concerns only its users. */
  readonly library: Record<string, string>;
  /** Hashes of the files that only processors read. */
  readonly resources: Record<string, string>;
  /** A hash for each lombok.config, with the files that it imports. It concerns the sources below its folder. */
  readonly lombokConfigs: Record<string, string>;
  /** Stamps that hold the hash of a file's contents. */
  readonly contents: Record<string, Stamp>;
  /** Stamps that hold the hash of a class file's ABI; null for a local class, which has none. */
  readonly abis: Record<string, Stamp<string | null>>;
  /** For each jar that has them, the entries of its manifest's Class-Path. */
  readonly manifests: Record<string, string[]>;
}

export const noInputs = (): Inputs => ({
  settings: {},
  files: {},
  // A class may be called "constructor".
  library: Object.create(null) as Inputs['library'],
  resources: {},
  lombokConfigs: {},
  contents: {},
  abis: {},
  manifests: {},
});

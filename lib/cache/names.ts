import path from 'node:path';
import { outputFolders } from '../compilers/output-folders.js';
import { pathsIn, rawArgumentsOf } from '../compilers/raw-arguments.js';
import type { Inputs } from '../model/inputs.js';
import type { TaskSources } from '../model/survey.js';
import type { Task } from '../model/task.js';
import type { MapPath } from '../state/portable-state.js';
import { keyOfFolderIn, relativeName } from '../state/portable.js';
import { foldersUpFrom, isInside, nameUnder, unique } from '../system/paths.js';
import { isDirectory } from '../system/stat.js';

// Keys and entries name a file by its role in the task, and never by where it lies on this machine:
//   out0/a/B.class      below an output folder
//   guava-33.jar#0      a jar on some path; the number tells jars of one name apart
//   folder#2/a/C.class  below a folder on some path
//   src/a/B.java        any other file, from the folder that holds all source roots

/** A folder or jar in this checkout, with the label that stands for it in the cache. */
interface LabelledPath {
  readonly label: string;
  readonly path: string;
}

const SOURCES = 'src';
/** Matches the key of a folder within a value of Inputs.library. */
const FOLDER_KEY = /(?<=^| )[^ :]+(?=:)/g;

/** Translates between this checkout's paths and the names in the cache. */
export class Names {
  /** The folder that holds all source roots. */
  readonly anchor: string;
  readonly outputFolders: readonly string[];
  /** This list and the next have the longest path first, so that the innermost folder names a file. */
  private readonly locations: readonly LabelledPath[];
  private readonly outputLocations: readonly LabelledPath[];
  /** The path for each label. */
  private readonly paths: ReadonlyMap<string, string>;
  /** The name of each folder on a path, by its key in Inputs.library. */
  private readonly folderNames: ReadonlyMap<string, string>;

  constructor(task: Task, { sources, sourcepath }: TaskSources, inputs: Inputs) {
    const roots = unique([
      ...task.roots.map(({ folder }) => folder),
      ...sources.map((source) => source.root ?? path.dirname(source.path)),
    ]);
    const [first = task.config.basedir] = roots;
    this.anchor = foldersUpFrom(first).find((folder) => roots.every((root) => isInside(root, folder))) ?? first;
    this.outputFolders = outputFolders(task).all;
    const entries = unique(pathEntries(task, sourcepath, inputs));
    const outputs = this.outputFolders.map((folder, index) => ({ label: `out${index}`, path: folder }));
    const others = labelled(entries.filter((entry) => !roots.includes(entry) && !this.outputFolders.includes(entry)));
    this.outputLocations = longestFirst(outputs);
    this.locations = longestFirst([...outputs, { label: SOURCES, path: this.anchor }, ...others]);
    this.paths = new Map(this.locations.map((location) => [location.label, location.path]));
    const keyOfFolder = keyOfFolderIn(task.config);
    this.folderNames = new Map(
      [...roots, ...entries].map((entry) => [keyOfFolder(entry), encodeURIComponent(this.of(entry))]),
    );
  }

  /**
   * Returns the name for a path in a state. An output outside the output folders keeps its path, which no entry may
   * hold.
   */
  readonly encode: MapPath = (file, role) => {
    if (role === 'output') return this.ofOutput(file) ?? file;
    return role === 'source' ? this.ofSource(file) : this.of(file);
  };

  readonly decode: MapPath = (name) => this.fileOf(name);

  /** Returns the name of any file, after the innermost labelled folder or jar that holds it. */
  of(file: string): string {
    return nameIn(this.locations, file) ?? this.ofSource(file);
  }

  /** Returns the name of a source. It includes the layout of the roots, which decides the order of the sources. */
  ofSource(file: string): string {
    return `${SOURCES}/${relativeName(file, this.anchor)}`;
  }

  /** Returns the name of an output, or undefined if the file is outside the output folders. */
  ofOutput(file: string): string | undefined {
    return nameIn(this.outputLocations, file);
  }

  /**
   * Returns the path for a name. A name whose label this checkout lacks, such as an older jar's, is returned unchanged.
   */
  fileOf(name: string): string {
    const [label = ''] = name.split('/', 1);
    const location = this.paths.get(label);
    return location === undefined ? name : path.resolve(location, name.slice(label.length + 1));
  }

  /** Renames the folders in the entries of Inputs.library, either for the cache or for this checkout again. */
  library(entries: readonly (readonly [string, string])[], direction: 'encode' | 'decode'): [string, string][] {
    const pairs = [...this.folderNames];
    const renames = new Map(direction === 'encode' ? pairs : pairs.map(([key, name]) => [name, key]));
    return entries.map(([name, hashes]) => [name, hashes.replace(FOLDER_KEY, (key) => renames.get(key) ?? key)]);
  }
}

/**
 * Returns the entries of all the task's paths. The classpath follows the others, so a change to it renumbers none of
 * them.
 */
function pathEntries(task: Task, sourcepath: readonly string[], { classpath, jars }: Inputs): string[] {
  const { paths } = task;
  const args = rawArgumentsOf(task);
  return [
    ...[sourcepath, paths.bootclasspath, paths.extdirs, paths.modulepath, paths.upgrademodulepath].flat(),
    ...(['processors', 'other', 'sources', 'classes'] as const).flatMap((role) => pathsIn(args, role)),
    ...classpath.map(([entry]) => entry),
    // These are the jars from manifests and module folders. The table also lists implicit sources, which are no zips.
    ...Object.keys(jars)
      .filter((file) => !jars[file]?.isUnreadable)
      .sort(),
  ];
}

/** Labels each jar by its file name and each folder as "folder", with a number to tell equal labels apart. */
function labelled(entries: readonly string[]): LabelledPath[] {
  const counts = new Map<string, number>();
  return entries.map((entry) => {
    const kind = isDirectory(entry) ? 'folder' : path.basename(entry);
    const count = counts.get(kind) ?? 0;
    counts.set(kind, count + 1);
    return { label: `${kind}#${count}`, path: entry };
  });
}

const longestFirst = (locations: readonly LabelledPath[]): LabelledPath[] =>
  locations.toSorted((a, b) => b.path.length - a.path.length);

function nameIn(locations: readonly LabelledPath[], file: string): string | undefined {
  const location = locations.find((candidate) => isInside(file, candidate.path));
  return location && `${location.label}/${nameUnder(file, location.path)}`.replace(/\/$/, '');
}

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

// Keys and entries name a file by its part in the task, and never by where it lies on this machine:
//   out0/a/B.class      below an output folder
//   guava-33.jar#0      a jar on some path; the number tells jars of one name apart
//   folder#2/a/C.class  below a folder on some path
//   src/a/B.java        any other file, from the folder that holds all source roots

interface Place {
  readonly label: string;
  readonly path: string;
}

const SOURCES = 'src';
/** Where a hash in Inputs.library names its folder. */
const FOLDER_MARK = /(?<=^|[ !])[^ !:]+(?=:)/g;

/** Translates between this checkout's paths and the names in the cache. */
export class Names {
  /** The folder that holds all source roots. */
  readonly anchor: string;
  readonly outputFolders: readonly string[];
  /** Both are sorted with the longest path first. */
  private readonly places: readonly Place[];
  private readonly outputPlaces: readonly Place[];
  private readonly paths: ReadonlyMap<string, string>;
  /** The name of each folder on a path, by its key in Inputs.library. */
  private readonly marks: ReadonlyMap<string, string>;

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
    this.outputPlaces = longestFirst(outputs);
    this.places = longestFirst([...outputs, { label: SOURCES, path: this.anchor }, ...others]);
    this.paths = new Map(this.places.map((place) => [place.label, place.path]));
    const keyOfFolder = keyOfFolderIn(task.config);
    this.marks = new Map(
      [...roots, ...entries].map((entry) => [keyOfFolder(entry), encodeURIComponent(this.of(entry))]),
    );
  }

  /** Names a path of a state. An output outside the output folders keeps its path, which no entry may hold. */
  readonly encode: MapPath = (file, role) => {
    if (role === 'output') return this.ofOutput(file) ?? file;
    return role === 'source' ? this.ofSource(file) : this.of(file);
  };

  readonly decode: MapPath = (name) => this.fileOf(name);

  of(file: string): string {
    return nameIn(this.places, file) ?? this.ofSource(file);
  }

  /** The roots' layout is part of these names, as it decides the order of the sources. */
  ofSource(file: string): string {
    return `${SOURCES}/${relativeName(file, this.anchor)}`;
  }

  /** Undefined outside the output folders. */
  ofOutput(file: string): string | undefined {
    return nameIn(this.outputPlaces, file);
  }

  /** A name whose place this checkout lacks, such as that of an older jar, stays as it is. */
  fileOf(name: string): string {
    const [label = ''] = name.split('/', 1);
    const place = this.paths.get(label);
    return place === undefined ? name : path.resolve(place, name.slice(label.length + 1));
  }

  /** Inputs.library with its folders named for the cache, or else named for this checkout again. */
  library(entries: readonly (readonly [string, string])[], direction: 'out' | 'in'): [string, string][] {
    const marks = direction === 'out' ? this.marks : new Map([...this.marks].map(([key, name]) => [name, key]));
    return entries.map(([name, hashes]) => [name, hashes.replace(FOLDER_MARK, (mark) => marks.get(mark) ?? mark)]);
  }
}

/** The classpath comes last, so that a change to it renumbers nothing else. */
function pathEntries(task: Task, sourcepath: readonly string[], { classpath, jars }: Inputs): string[] {
  const [{ paths }, args] = [task, rawArgumentsOf(task)];
  return [
    ...[sourcepath, paths.bootclasspath, paths.extdirs, paths.modulepath, paths.upgrademodulepath].flat(),
    ...(['processors', 'other', 'sources', 'classes'] as const).flatMap((role) => pathsIn(args, role)),
    ...classpath.map(([entry]) => entry),
    // Those in manifests and module folders. An implicit source is listed there too, but is no zip.
    ...Object.keys(jars)
      .filter((file) => !jars[file]?.isUnreadable)
      .sort(),
  ];
}

function labelled(entries: readonly string[]): Place[] {
  const counts = new Map<string, number>();
  return entries.map((entry) => {
    const kind = isDirectory(entry) ? 'folder' : path.basename(entry);
    const count = counts.get(kind) ?? 0;
    counts.set(kind, count + 1);
    return { label: `${kind}#${count}`, path: entry };
  });
}

const longestFirst = (places: readonly Place[]): Place[] => places.toSorted((a, b) => b.path.length - a.path.length);

function nameIn(places: readonly Place[], file: string): string | undefined {
  const place = places.find((each) => isInside(file, each.path));
  return place && `${place.label}/${nameUnder(file, place.path)}`.replace(/\/$/, '');
}

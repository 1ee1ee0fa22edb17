import type { GradleReport, SourceSetReport, TaskReport } from './report.js';

/** The tasks whose jars hold their sources as they are. A subclass, such as the Shadow plugin's, may rewrite classes. */
const PLAIN_JAR = /^org\.gradle\.(api\.tasks\.bundling|jvm\.tasks)\.Jar$/;

/** The folders that can stand for a jar of the build. */
interface JarContents {
  readonly task: TaskReport;
  readonly folders: readonly string[];
}

/**
 * Knows which source set each output folder and each jar of a build comes from. Gradle puts a sibling's jar on a path, but
 * nobody has built that jar, so its folders take its place.
 */
export class Siblings {
  private readonly setsByFolder = new Map<string, SourceSetReport>();
  private readonly jars = new Map<string, JarContents>();

  constructor({ projects, tasks }: GradleReport) {
    const sets = projects.flatMap(({ sourceSets }) => sourceSets);
    for (const set of sets) for (const folder of [set.classes, ...set.outputs]) this.setsByFolder.set(folder, set);
    for (const task of Object.values(tasks)) {
      const folders = this.foldersIn(task, sets);
      if (folders) for (const jar of task.outputs) this.jars.set(jar, { task, folders });
    }
  }

  /** Returns a path with folders in place of the build's own jars. For a module, only a jar can be an automatic module. */
  resolve(entries: readonly string[], isForModule = false): string[] {
    return entries.flatMap((entry) => {
      const jar = this.jars.get(entry);
      return !jar || (isForModule && jar.task.moduleName !== undefined) ? entry : jar.folders;
    });
  }

  /** Returns the compile tasks of the source sets whose folders are on a path. */
  setsOn(entries: readonly string[]): string[] {
    return entries.flatMap((entry) => this.setsByFolder.get(entry)?.tasks.compile ?? []);
  }

  /** Whether a jar of the build is a module by its manifest. */
  isAutomaticModule(entry: string): boolean {
    return this.jars.get(entry)?.task.moduleName !== undefined;
  }

  /** Returns the folders that a task packs into a jar, or undefined if they cannot stand for that jar. */
  private foldersIn({ id, types, copies }: TaskReport, sets: readonly SourceSetReport[]): string[] | undefined {
    if (!PLAIN_JAR.test(types[0] ?? '')) return undefined;
    const contents = (copies ?? []).filter(({ into }) => !into.startsWith('META-INF') || into.includes('/'));
    const whole = contents
      .flatMap(({ into, actions, sources }) => (into === '' && actions.length === 0 ? sources : []))
      .filter(({ kind, path, patterns }) => kind === 'folder' && (patterns.length === 0 || this.setsByFolder.has(path)))
      .map(({ path }) => path);
    const own = sets.find(({ tasks }) => tasks.jar === id);
    // A source set's own jar often holds a licence or its dependencies too, and its classes must be current all the same.
    if (own) return [...own.outputs, ...whole.filter((folder) => !own.outputs.includes(folder))];
    const isWhole = whole.length === contents.flatMap(({ sources }) => sources).length;
    return isWhole && this.setsOn(whole).length > 0 ? whole : undefined;
  }
}

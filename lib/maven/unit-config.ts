import path from 'node:path';
import type { Logger } from '../model/log.js';
import type { Config } from '../options/config.js';
import { resolveOptions } from '../options/resolve.js';
import type { OptionName } from '../options/table.js';
import { createSelection } from '../survey/sources/selection.js';
import { toolPath } from '../system/jdk.js';
import { unique } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import type { CompilerExecution } from './execution.js';
import { moduleIn, pathsOf } from './module-path.js';
import type { Reactor } from './reactor.js';
import { addedRootsOf } from './roots.js';
import type { Unit } from './units.js';

type Values = Partial<Record<OptionName, unknown>>;

const SELECTING = ['srcdir', 'modulesourcepath', 'includes', 'excludes', 'includesfile', 'excludesfile'] as const;
/** These are meant for the scope that was asked for, and not for the main sources that are built before tests. */
const FOR_ONE_SCOPE = [...SELECTING, 'destdir', 'generatedsourcesdir', 'nativeheaderdir', 'sourcepath'] as const;
const PROCESSOR_LIST = 'META-INF/services/javax.annotation.processing.Processor';

/** The options of a unit: the user's, over what the pom says. */
export function configOf(unit: Unit, reactor: Reactor, user: Config, log: Logger): Config {
  const { execution } = unit;
  const written = Object.fromEntries(
    [...user.rawOptions].filter(([name]) => unit.scope === user.scope || !FOR_ONE_SCOPE.some((each) => each === name)),
  ) as Values;
  const ownsRoots = 'srcdir' in written || 'modulesourcepath' in written;
  const addedRoots = ownsRoots ? [] : addedRootsOf(unit);
  const defaults: Values = {
    ...execution.plain,
    ...levelOf(execution, written, reactor.jdkVersion),
    srcdir: ownsRoots ? undefined : execution.roots.filter(isDirectory),
    destdir: execution.destdir,
    generatedsourcesdir: execution.generatedsourcesdir,
    includes: 'includesfile' in written ? undefined : execution.includes,
    excludes: execution.excludes,
    processorpath: withProcessorLists(execution.processorpath, reactor),
    javaHome: 'javaHome' in written || 'executable' in written ? undefined : jdkOf(unit, log),
    // "debug": true means all of it, unless "debuglevel" is given too.
    ...('debug' in written && { debuglevel: undefined }),
  };
  const values = { ...defaults, ...written, basedir: user.basedir, properties: user.properties };
  const before = resolveOptions(values);

  const roots = [...before.srcdir, ...addedRoots];
  const declared = moduleIn(roots);
  const own = declared && createSelection(before).selects('module-info.java') ? declared : undefined;
  const { classpath, modulepath, args } = pathsOf(unit, reactor, roots, own);
  const isSelectedByPom = !SELECTING.some((name) => name in written);
  return Object.freeze({
    ...before,
    classpath: unique([...withProcessorLists(classpath, reactor), ...user.classpath]),
    modulepath: user.specified.has('modulepath') ? user.modulepath : modulepath,
    compilerarg: [{ values: [...execution.args, ...args], compiler: undefined }, ...user.compilerarg],
    specified: user.specified,
    // By this object, all modules know of a server that has failed.
    buildcache: user.buildcache,
    projectFolders: user.projectFolders,
    addedRoots,
    selectionId: isSelectedByPom ? [unit.project.folder, unit.scope, execution.id] : undefined,
  });
}

/** javac takes either a release, or a source and a target. The user's choice of the one displaces the pom's other. */
function levelOf({ release, source, target }: CompilerExecution, written: Values, jdkVersion: number): Values {
  if ('release' in written || 'target' in written) return {};
  if ('source' in written) return { target: release ?? target };
  if (release !== undefined) return { release };
  // That default of an old plugin would only fail, so the JDK's own is taken.
  return target === '1.5' && jdkVersion > 8 ? {} : { source, target };
}

/** A sibling's processors are listed in a resource, which no build of ours copies to its classes. */
function withProcessorLists(entries: readonly string[], { projects }: Reactor): string[] {
  const siblings = new Map(projects.map(({ sets, resources }) => [sets.compile.classes, resources]));
  return entries.flatMap((entry) => [
    entry,
    ...(siblings.get(entry) ?? []).filter((folder) => isFile(path.join(folder, PROCESSOR_LIST))),
  ]);
}

function jdkOf({ execution: { executable, wantsToolchain }, project }: Unit, log: Logger): string | undefined {
  const home = executable === undefined ? undefined : path.resolve(project.folder, executable, '../..');
  if (home !== undefined && executable?.match(/[\\/]/) && isFile(toolPath(home, 'javac'))) return home;
  if (wantsToolchain || (executable ?? 'javac') !== 'javac') {
    const what = wantsToolchain ? 'a toolchain' : executable;
    log.warn(
      `${project.pom} compiles with ${what}, and this build with the JDK that it finds. Choose one with "javaHome".`,
    );
  }
  return undefined;
}

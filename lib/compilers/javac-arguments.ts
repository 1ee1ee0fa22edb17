import type { OptionName } from '../options/table.js';
import { parseVersion } from '../system/jdk.js';
import { debugFlag, flag, languageLevel, mergedClasspath, pathFlag, valueFlag } from './flags.js';
import type { Invocation } from './invocation.js';
import { CURRENT_FLAGS } from './toolchain.js';

/** For each option that not every javac supports, the first and last JDK version that has a flag for it. */
const SUPPORTED_VERSIONS: readonly (readonly [OptionName, from: number, to?: number])[] = [
  ['depend', 1, 2],
  ['target', 2],
  ['debuglevel', 2],
  ['modulepath', 3],
  ['upgrademodulepath', 3],
  ['modulesourcepath', 3],
  ['source', 4],
  ['nativeheaderdir', 8],
  ['release', 9],
];

/**
 * The default language level of each javac whose default is not its own version. A target below the default needs a
 * `-source`. That is never added for JDK 1.4, and always for a current JDK, whose exact version is not known here.
 */
const DEFAULT_LEVELS: Record<number, number> = { 4: 0, 6: 5, [CURRENT_FLAGS]: Infinity };

/**
 * Returns javac's arguments in Ant's order, without the memory flags or the source files. `version` is the JDK whose
 * flags to use: 1 for JDK 1.1, and so on up to CURRENT_FLAGS.
 */
export function javacArguments(invocation: Invocation, version: number): string[] {
  if (version === 1) return jdk1Arguments(invocation);
  const { config } = invocation;
  const release = version >= 9 ? config.release : undefined;
  const basic = [
    ...flag(config.nowarn, '-nowarn'),
    ...flag(config.deprecation, '-deprecation'),
    ...valueFlag('-d', invocation.destdir),
    ...pathFlag('-classpath', invocation.classpath),
    ...pathFlag('-sourcepath', invocation.sourcepath),
    ...flag(!release, ...valueFlag('-target', config.target), ...pathFlag('-bootclasspath', invocation.bootclasspath)),
    ...pathFlag('-extdirs', invocation.extdirs),
    ...valueFlag('-encoding', invocation.encoding),
    debugFlag(config),
    ...flag(config.optimize, '-O'),
    ...flag(config.depend && version === 2, '-Xdepend'),
    ...flag(config.verbose, '-verbose'),
    ...invocation.compilerargs,
  ];
  if (version === 2) return basic;
  const level = release ? ['--release', release] : valueFlag('-source', sourceLevel(invocation, version));
  return [
    ...basic,
    ...flag(version >= 4, ...level),
    ...pathFlag('--module-source-path', invocation.modulesourcepath),
    ...pathFlag('--module-path', invocation.modulepath),
    ...pathFlag('--upgrade-module-path', invocation.upgrademodulepath),
    ...flag(version >= 8, ...valueFlag('-h', invocation.nativeheaderdir)),
  ];
}

/** Returns the arguments for the javac of JDK 1.1, without the source files. */
export function jdk1Arguments(invocation: Invocation): string[] {
  const { config } = invocation;
  return [
    ...flag(config.nowarn, '-nowarn'),
    ...flag(config.deprecation, '-deprecation'),
    ...valueFlag('-d', invocation.destdir),
    ...pathFlag('-classpath', mergedClasspath(invocation)),
    ...valueFlag('-encoding', invocation.encoding),
    ...flag(config.debug, '-g'),
    ...flag(config.optimize, '-O'),
    ...flag(config.depend, '-depend'),
    ...flag(config.verbose, '-verbose'),
    ...invocation.compilerargs,
  ];
}

/** Warns of each specified option that the javac of this version does not support, or that `release` overrides. */
export function warnOfDroppedOptions({ config, log }: Invocation, version: number): void {
  const versionName = version < 9 ? `1.${version}` : version;
  const jdk = version === CURRENT_FLAGS ? 'today' : `JDK ${versionName}`;
  for (const [name, from, to = Infinity] of SUPPORTED_VERSIONS) {
    if (config.specified.has(name) && (version < from || version > to))
      log.warn(`The javac of ${jdk} ignores the option "${name}".`);
  }
  const displaced = (['source', 'target', 'bootclasspath'] as const).filter((name) => config[name]?.length);
  if (version >= 9 && config.release && displaced.length > 0) {
    log.warn(`With "release" set, the compiler ignores ${displaced.map((name) => `"${name}"`).join(' and ')}.`);
  }
}

/**
 * Returns the value for `-source`, if any. javac refuses a target below its default language level, so a target that is
 * specified without a source level serves as that level too.
 */
function sourceLevel({ config: { source, target }, compilerargs }: Invocation, version: number): string | undefined {
  const isTargetLower = (parseVersion(target) ?? Infinity) < (DEFAULT_LEVELS[version] ?? version);
  const followsTarget = isTargetLower && !compilerargs.some((argument) => /^--?source(=|$)/.test(argument));
  return languageLevel(source ?? (followsTarget ? target : undefined));
}

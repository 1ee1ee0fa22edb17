import type { OptionName } from '../options/table.js';
import { parseVersion } from '../system/jdk.js';
import { debugFlag, flag, languageLevel, onePath, pathed, valued } from './flags.js';
import type { Invocation } from './invocation.js';
import { CURRENT_FLAGS } from './toolchain.js';

/** The versions whose flags can express each option. */
const SUPPORT: readonly (readonly [OptionName, from: number, to?: number])[] = [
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

/** javac's arguments in Ant's order, without -J flags or files, for the JDK version given (1 for 1.1). */
export function javacArguments(invocation: Invocation, version: number): string[] {
  if (version === 1) return java11Arguments(invocation);
  const { config } = invocation;
  const release = version >= 9 ? config.release : undefined;
  const basic = [
    ...flag(config.nowarn, '-nowarn'),
    ...flag(config.deprecation, '-deprecation'),
    ...valued('-d', invocation.destdir),
    ...pathed('-classpath', invocation.classpath),
    ...pathed('-sourcepath', invocation.sourcepath),
    ...flag(!release, ...valued('-target', config.target), ...pathed('-bootclasspath', invocation.bootclasspath)),
    ...pathed('-extdirs', invocation.extdirs),
    ...valued('-encoding', invocation.encoding),
    debugFlag(config),
    ...flag(config.optimize, '-O'),
    ...flag(config.depend && version === 2, '-Xdepend'),
    ...flag(config.verbose, '-verbose'),
    ...invocation.compilerargs,
  ];
  if (version === 2) return basic;
  return [
    ...basic,
    ...flag(version >= 4, ...(release ? ['--release', release] : valued('-source', sourceLevel(invocation, version)))),
    ...pathed('--module-source-path', invocation.modulesourcepath),
    ...pathed('--module-path', invocation.modulepath),
    ...pathed('--upgrade-module-path', invocation.upgrademodulepath),
    ...flag(version >= 8, ...valued('-h', invocation.nativeheaderdir)),
  ];
}

export function java11Arguments(invocation: Invocation): string[] {
  const { config } = invocation;
  return [
    ...flag(config.nowarn, '-nowarn'),
    ...flag(config.deprecation, '-deprecation'),
    ...valued('-d', invocation.destdir),
    ...pathed('-classpath', onePath(invocation)),
    ...valued('-encoding', invocation.encoding),
    ...flag(config.debug, '-g'),
    ...flag(config.optimize, '-O'),
    ...flag(config.depend, '-depend'),
    ...flag(config.verbose, '-verbose'),
    ...invocation.compilerargs,
  ];
}

export function warnOfDroppedOptions({ config, log }: Invocation, version: number): void {
  const jdk = version === CURRENT_FLAGS ? 'today' : `JDK ${version < 9 ? `1.${version}` : version}`;
  for (const [name, from, to = Infinity] of SUPPORT) {
    if (config.specified.has(name) && (version < from || version > to))
      log.warn(`The javac of ${jdk} ignores the option "${name}".`);
  }
  const displaced = (['source', 'target', 'bootclasspath'] as const).filter((name) => config[name]?.length);
  if (version >= 9 && config.release && displaced.length > 0) {
    log.warn(`With "release" set, the compiler ignores ${displaced.map((name) => `"${name}"`).join(' and ')}.`);
  }
}

/** javac refuses a target below its default language level, so a lone target brings the level down with it. */
function sourceLevel({ config: { source, target }, compilerargs }: Invocation, version: number): string | undefined {
  const defaultLevel = { 4: 0, 6: 5, [CURRENT_FLAGS]: Infinity }[version] ?? version;
  const isImplied =
    (parseVersion(target) ?? Infinity) < defaultLevel && !compilerargs.some((arg) => /^--?source(=|$)/.test(arg));
  return languageLevel(source ?? (isImplied ? target : undefined));
}

import path from 'node:path';
import type { Task } from '../model/task.js';
import type { Config } from '../options/config.js';
import { jarsIn } from '../system/globs.js';
import { joinPath, checkPathEntry } from '../system/paths.js';
import { ansiCodePage } from '../system/locale.js';
import { readTextFile } from '../system/text-file.js';
import { parseArgumentFile, parseOptionsVariable } from '../formats/argument-file.js';

/** What javac does with the paths that an option names. */
export type PathRole = 'classes' | 'sources' | 'processors' | 'other' | '-d' | '-s' | '-h';

const PATH_OPTIONS = new Map<string, PathRole>([
  ...['-cp', '-classpath', '--class-path'].map((name) => [name, 'classes'] as const),
  ...['-sourcepath', '--source-path'].map((name) => [name, 'sources'] as const),
  ...['-processorpath', '--processor-path'].map((name) => [name, 'processors'] as const),
  ...[
    ...['-bootclasspath', '--boot-class-path', '-extdirs', '-endorseddirs', '-p', '--module-path', '--system'],
    ...['--module-source-path', '--upgrade-module-path', '--processor-module-path', '--patch-module'],
  ].map((name) => [name, 'other'] as const),
  ...(['-d', '-s', '-h'] as const).map((name) => [name, name] as const),
]);

const JOINED = /^(?:(--[a-z-]+)=|-Xbootclasspath(?:\/[ap])?:|-Djava\.(?:ext|endorsed)\.dirs=)/;

export const takesPath = (argument: string | undefined): boolean => PATH_OPTIONS.has(argument ?? '');

/** Replaces each entry of each path in javac's arguments. A source that is listed there counts as 'other'. */
export function mapPaths(args: readonly string[], map: (entry: string, role: PathRole) => string[]): string[] {
  const mapValue = (option: string, value: string): string => {
    const role = PATH_OPTIONS.get(option) ?? 'other';
    if (value === '' || (option === '--system' && value === 'none')) return value;
    const module = (/^--(patch-module|module-source-path)$/.test(option) && /^[^=/\\]+=/.exec(value)?.[0]) || '';
    const entries = role.startsWith('-') ? [value] : value.slice(module.length).split(path.delimiter);
    const mapped = entries.flatMap((entry) => map(entry, role));
    return module + joinPath(role.startsWith('-') ? mapped : mapped.map(checkPathEntry));
  };
  return args.map((argument, index) => {
    const previous = args[index - 1] ?? '';
    if (takesPath(previous)) return mapValue(previous, argument);
    const [head, option] = JOINED.exec(argument) ?? [];
    if (head && (option === undefined || takesPath(option)))
      return head + mapValue(option ?? '', argument.slice(head.length));
    return /^[^-@].*\.java$/.test(argument) ? (map(argument, 'other')[0] ?? argument) : argument;
  });
}

export function pathsIn(args: readonly string[], role: PathRole): string[] {
  const found: string[] = [];
  mapPaths(args, (entry, actual) => {
    if (actual === role) found.push(entry);
    return [entry];
  });
  return found;
}

/** Does what the javac launcher would do in `basedir`: reads `@file`s, resolves paths and expands `lib/*`. */
export function absoluteArguments(args: readonly string[], config: Config): string[] {
  return mapPaths(withFilesRead(args, config), (entry, role) => {
    const file = path.resolve(config.basedir, entry);
    return role === 'classes' && path.basename(file) === '*' ? jarsIn(path.dirname(file)) : [file];
  });
}

/** A task's arguments, after those from the environment. */
export const rawArgumentsOf = ({ config, paths }: Task): string[] => [
  ...absoluteArguments(parseOptionsVariable(process.env.JDK_JAVAC_OPTIONS ?? ''), config),
  ...paths.compilerargs,
];

export function withFilesRead(args: readonly string[], { basedir, encoding }: Config): string[] {
  return args.flatMap((argument) => {
    if (!/^@[^@]/.test(argument)) return [argument];
    // Unless "encoding" says otherwise, follow javac, which on Windows takes the file to be in the ANSI code page.
    const text = readTextFile(
      path.resolve(basedir, argument.slice(1)),
      `The "compilerarg" ${argument}`,
      encoding ?? ansiCodePage(),
    );
    // Argument files do not nest, so an @ in one must reach javac as text.
    return parseArgumentFile(text).map((word) => word.replace(/^@/, '@@'));
  });
}

/** The value of the last of these options, given as `-x value` or `--x=value`. */
export function valueOf(args: readonly string[], ...names: string[]): string | undefined {
  const words = args.flatMap((argument) => /^(--[a-z-]+)=(.*)$/.exec(argument)?.slice(1) ?? [argument]);
  const index = words.findLastIndex((word) => names.includes(word));
  return index < 0 ? undefined : words[index + 1];
}

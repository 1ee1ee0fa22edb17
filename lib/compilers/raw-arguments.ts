// This file reads and rewrites raw arguments: those that reach javac as the user wrote them, through `compilerarg`, an
// argument file or JDK_JAVAC_OPTIONS. They can name inputs and output folders, so a build must understand their paths.

import path from 'node:path';
import type { Task } from '../model/task.js';
import type { Config } from '../options/config.js';
import { jarsIn } from '../system/globs.js';
import { joinPath, checkPathEntry } from '../system/paths.js';
import { ansiCodePage } from '../system/locale.js';
import { readTextFile } from '../system/text-file.js';
import { parseArgumentFile, parseOptionsVariable } from '../formats/argument-file.js';

/**
 * What javac uses the paths of an option for. The output folders go by their flags: `-d` for classes, `-s` for
 * generated sources and `-h` for native headers.
 */
export type PathRole = 'classes' | 'sources' | 'processors' | 'other' | '-d' | '-s' | '-h';

const PLATFORM_OPTIONS = ['-bootclasspath', '--boot-class-path', '-extdirs', '-endorseddirs', '--system'];
const MODULE_OPTIONS = ['-p', '--module-path', '--module-source-path', '--upgrade-module-path', '--patch-module'];

/** The role of each javac option whose value is a path. */
const PATH_OPTIONS = new Map<string, PathRole>([
  ...['-cp', '-classpath', '--class-path'].map((name) => [name, 'classes'] as const),
  ...['-sourcepath', '--source-path'].map((name) => [name, 'sources'] as const),
  ...['-processorpath', '--processor-path'].map((name) => [name, 'processors'] as const),
  ...[...PLATFORM_OPTIONS, ...MODULE_OPTIONS, '--processor-module-path'].map((name) => [name, 'other'] as const),
  ...(['-d', '-s', '-h'] as const).map((name) => [name, name] as const),
]);

/** Matches the start of an argument that holds both an option and its value, and captures the name of a long option. */
const JOINED_OPTION = /^(?:(--[a-z-]+)=|-Xbootclasspath(?:\/[ap])?:|-Djava\.(?:ext|endorsed)\.dirs=)/;

/** Tells whether an argument is a javac option that is followed by a path. */
export const takesPath = (argument: string | undefined): boolean => PATH_OPTIONS.has(argument ?? '');

/**
 * Returns javac's arguments with each entry of each path replaced by the entries that `map` returns for it. A source
 * file among the arguments is mapped too, with the role 'other'.
 */
export function mapPaths(args: readonly string[], map: (entry: string, role: PathRole) => string[]): string[] {
  const mapValue = (option: string, value: string): string => {
    const role = PATH_OPTIONS.get(option) ?? 'other';
    if (value === '' || (option === '--system' && value === 'none')) return value;
    const isOutputFolder = role.startsWith('-');
    if (isOutputFolder) return joinPath(map(value, role));
    // Two options may name a module before the path, as in `--patch-module app=src`.
    const mayNameModule = option === '--patch-module' || option === '--module-source-path';
    const modulePrefix = mayNameModule ? (/^[^=/\\]+=/.exec(value)?.[0] ?? '') : '';
    const entries = value.slice(modulePrefix.length).split(path.delimiter);
    return modulePrefix + joinPath(entries.flatMap((entry) => map(entry, role)).map(checkPathEntry));
  };
  return args.map((argument, index) => {
    const previous = args[index - 1] ?? '';
    if (takesPath(previous)) return mapValue(previous, argument);
    const [head, option] = JOINED_OPTION.exec(argument) ?? [];
    if (head && (option === undefined || takesPath(option)))
      return head + mapValue(option ?? '', argument.slice(head.length));
    return /^[^-@].*\.java$/.test(argument) ? (map(argument, 'other')[0] ?? argument) : argument;
  });
}

/** Returns the path entries in javac's arguments that have this role, in order. */
export function pathsIn(args: readonly string[], role: PathRole): string[] {
  const entries: string[] = [];
  mapPaths(args, (entry, entryRole) => {
    if (entryRole === role) entries.push(entry);
    return [entry];
  });
  return entries;
}

/** Does what the javac launcher would do in `basedir`: reads argument files, resolves paths and expands `lib/*`. */
export function absoluteArguments(args: readonly string[], config: Config): string[] {
  return mapPaths(withFilesRead(args, config), (entry, role) => {
    const file = path.resolve(config.basedir, entry);
    return role === 'classes' && path.basename(file) === '*' ? jarsIn(path.dirname(file)) : [file];
  });
}

/** Returns all raw arguments that javac sees for a task: those in JDK_JAVAC_OPTIONS, then the task's own. */
export const rawArgumentsOf = ({ config, paths }: Task): string[] => [
  ...absoluteArguments(parseOptionsVariable(process.env.JDK_JAVAC_OPTIONS ?? ''), config),
  ...paths.compilerargs,
];

/** Returns the arguments with each `@file` replaced by the arguments in that file. */
export function withFilesRead(args: readonly string[], { basedir, encoding }: Config): string[] {
  return args.flatMap((argument) => {
    if (!/^@[^@]/.test(argument)) return [argument];
    const file = path.resolve(basedir, argument.slice(1));
    // Unless "encoding" is set, the file is decoded as javac would, which on Windows uses the ANSI code page.
    const text = readTextFile(file, `The "compilerarg" ${argument}`, encoding ?? ansiCodePage());
    // Argument files do not nest, so a leading @ inside one is doubled, which makes javac take it as text.
    return parseArgumentFile(text).map((word) => word.replace(/^@/, '@@'));
  });
}

/** Returns the value of the last option that has one of these names, written as `-x value` or `--x=value`. */
export function valueOf(args: readonly string[], ...names: string[]): string | undefined {
  const words = args.flatMap((argument) => /^(--[a-z-]+)=(.*)$/.exec(argument)?.slice(1) ?? [argument]);
  const index = words.findLastIndex((word) => names.includes(word));
  return index < 0 ? undefined : words[index + 1];
}

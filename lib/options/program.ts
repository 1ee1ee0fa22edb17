import { isRegExp } from 'node:util/types';
import { badValue, byName, show } from './complaints.js';
import { option, type ParsedValues, type Parser, type RawValues } from './option.js';
import { OPTION_NAMES, type Options } from './table.js';
import * as is from './values.js';

const MAX_PORT = 65_535;

/** Parses arguments for a program. Unlike those for a tool, they may be empty, or numbers. */
const programArguments: Parser<string | readonly (string | number)[], readonly string[]> = (value, context) =>
  [value].flat().map((item) => is.string(item, context));

const variables: Parser<Readonly<Record<string, string | number | undefined>>, NodeJS.ProcessEnv> = (value, context) =>
  Object.fromEntries(
    Object.entries(is.object(value, context)).map(([name, text]) => [
      name,
      text === undefined ? undefined : is.string(text, { ...context, name: `${context.name}.${name}` }),
    ]),
  );

/** Parses a port, or a pattern. The flags g and y are dropped, as they would make a match depend on the one before. */
const readySign: Parser<number | `${number}` | RegExp, number | RegExp> = (value, { name }) => {
  if (isRegExp(value)) return new RegExp(value.source, value.flags.replace(/[gy]/g, ''));
  const isNumber = (typeof value === 'number' || typeof value === 'string') && /^[1-9]\d*$/.test(String(value));
  if (isNumber && Number(value) <= MAX_PORT) return Number(value);
  return badValue(name, value, `a port from 1 to ${MAX_PORT}, or a RegExp for a line of the program's output`);
};

/** Parses a class's binary name, which may follow a module's name and a slash. */
const mainClass: Parser<string, string> = (value, context) =>
  /^([^\s/\\@-][^\s/\\]*\/)?[^\s/\\@-][^\s/\\]*$/.test(is.text(value, context))
    ? String(value)
    : badValue(context.name, value, 'a class such as "shop.Application", or "module/shop.Application"');

/** The options that only `program()` takes. A row's comment is what users see in their editor. */
const PROGRAM_OPTIONS = {
  /** The main class, or `module/class`. Default: the one that the build file names, or else the only one. */
  main: option(mainClass),
  /** The program's arguments. A string is one argument. */
  args: option(programArguments, { default: [] }),
  /** Arguments for the JVM, such as `['-Xmx1g']`. A string is one argument. */
  jvmargs: option(is.texts, { default: [] }),
  /** Variables to add to the environment. One that is undefined is removed. */
  env: option(variables, { default: {} }),
  /** The program's working directory. Default: `basedir`. */
  cwd: option(is.file, { default: '.' }),
  /** The port on this machine that it opens, or a line that it prints, once it has started. Default: ready at once. */
  ready: option(readySign),
  /** How many seconds to wait for `ready`. There is no limit under a debugger. Default: 120. */
  readytimeout: option(is.count, { default: 120 }),
  /** Whether changed code may be swapped into the running program. Otherwise it always restarts. Default: true. */
  swap: option(is.flag, { default: true }),
  /** Ant patterns of the resources that the program reads anew by itself. Default: `static/` and the like. */
  liveresources: option(is.patterns, { default: ['static/', 'public/', 'templates/', 'META-INF/resources/'] }),
};

/** The options of `program()`: its own, and those of a build, from which it takes the classpath. */
export interface ProgramOptions extends Options, RawValues<typeof PROGRAM_OPTIONS> {}

/** The options that only `program()` takes, checked and made absolute. */
export type ProgramConfig = ParsedValues<typeof PROGRAM_OPTIONS>;

const OWN_NAMES = Object.keys(PROGRAM_OPTIONS) as (keyof ProgramConfig)[];

/** Checks the program's own options, and returns the others for a build's checks. Throws a TypeError if one is wrong. */
export function resolveProgramOptions(input: unknown): {
  config: ProgramConfig;
  buildOptions: Record<string, unknown>;
} {
  const raw = input ?? {};
  if (!is.isObject(raw)) throw new TypeError(`The options must be an object, but they are ${show(input)}.`);
  const values = byName(raw, [...OWN_NAMES, ...OPTION_NAMES], 'option');
  const basedir = is.file(values.get('basedir') ?? '', { name: 'basedir', basedir: process.cwd(), references: {} });
  const own = OWN_NAMES.map((name) => [
    name,
    PROGRAM_OPTIONS[name].parse(values.get(name), { name, basedir, references: {} }),
  ]);
  return {
    config: Object.fromEntries(own) as ProgramConfig,
    buildOptions: Object.fromEntries([...values].filter(([name]) => !Object.hasOwn(PROGRAM_OPTIONS, name))),
  };
}

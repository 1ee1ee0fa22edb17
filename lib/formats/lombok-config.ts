import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { realPathOf } from '../system/real-path.js';
import { isFile } from '../system/stat.js';
import { writeWithFolder } from '../system/write.js';

// Lombok searches upwards from the file that javac compiles. For a copied or staged source, each of
// the user's files is therefore forwarded by one that imports it. Lombok itself then decides which setting wins, and
// where the search stops.

export const LOMBOK_CONFIG = 'lombok.config';

/** Matches an import whose file Lombok takes as it stands. Any other import is a relative URI. */
const ABSOLUTE = /^(\/|[a-z]:)/i;
/** Matches what has a meaning of its own in an absolute import, such as a colon that follows no drive letter. */
const SPECIAL = /[!<\p{Cc}\p{Zl}\p{Zp}]|(?<!^[a-z]):/iu;

/** What Lombok puts in the place of `~` and `<NAME>` in an import. */
interface ImportVariables {
  readonly home: string;
  readonly environment: (name: string) => string | undefined;
}

/** Returns what the compiler's JVM has for the variables in imports. `args` are javac's raw arguments. */
export function importVariables(args: readonly string[]): ImportVariables {
  const { JAVA_TOOL_OPTIONS = '', _JAVA_OPTIONS = '' } = process.env;
  const flagsIn = (text: string): string[] =>
    (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((flag) => flag.replace(/(["'])(.*?)\1/g, '$2'));
  const homes = [...flagsIn(JAVA_TOOL_OPTIONS), ...args, ...flagsIn(_JAVA_OPTIONS)].flatMap(
    (flag) => /^(?:-J)?-Duser\.home=(.*)/.exec(flag)?.[1] ?? [],
  );
  return { home: homes.at(-1) ?? accountHome(), environment: (name) => process.env[name] };
}

/** Returns the home folder as Java finds it: the account's, and that of `HOME` only for a user without an account. */
function accountHome(): string {
  try {
    return os.userInfo().homedir;
  } catch {
    return process.env.HOME ?? '?';
  }
}

/** Returns the lombok.config files in these folders and all folders above. For one folder, the nearest is first. */
export function configsAbove(folders: readonly string[]): string[] {
  const searched = new Set(folders);
  // A loop over a Set also visits what is added meanwhile, so this one climbs to the root.
  for (const folder of searched) searched.add(path.dirname(folder));
  return [...searched].map((folder) => path.join(folder, LOMBOK_CONFIG)).filter(isFile);
}

/**
 * Returns a configuration file and the existing files that it imports, directly or indirectly, in Lombok's order of
 * precedence. An archive stands for all its entries, which can import only each other.
 */
export function withImports(config: string, variables: ImportVariables): string[] {
  const files = new Set<string>();
  const visit = (file: string | undefined): void => {
    if (file === undefined || files.has(file) || !isFile(file)) return;
    files.add(file);
    for (const name of importsIn(file).reverse()) visit(resolveImport(expand(name, variables), file));
  };
  visit(config);
  return [...files];
}

/** Writes a lombok.config into `folder` that has the effect of `config`. */
export function forwardConfig(config: string, folder: string): void {
  const name = config.replaceAll(path.sep, '/');
  writeWithFolder(path.join(folder, LOMBOK_CONFIG), `import ${SPECIAL.test(name) ? uriFrom(folder, name) : name}\n`);
}

/** Writes a lombok.config into `folder` that hides those above it, such as the ones above `cachedir`. */
export function stopBubblingAt(folder: string): void {
  writeWithFolder(path.join(folder, LOMBOK_CONFIG), 'config.stopBubbling = true\n');
}

/** Returns the files that a configuration file imports, as it spells them, without the entry of an archive. */
function importsIn(file: string): string[] {
  if (/\.(jar|zip)$/.test(file)) return [];
  try {
    const matches = readFileSync(file, 'utf8').matchAll(/^[\t ]*import[\t\v\f ]+(.+?)(?:!.*|[\t ]*)$/gm);
    return [...matches].map(([, name = '']) => name);
  } catch {
    // Lombok also goes on without a file that it may not read.
    return [];
  }
}

function expand(name: string, { home, environment }: ImportVariables): string {
  // Lombok passes a value to Matcher.appendReplacement, which takes a backslash for an escape.
  const valueOf = (whole: string, key: string): string => environment(key)?.replace(/\\(.)/g, '$1') ?? whole;
  const expanded = name.replace(/<(.+?)>/g, valueOf);
  return name.startsWith('~') ? home + expanded.slice(1) : expanded;
}

/** Returns the path of an import, or undefined if it is not valid. */
function resolveImport(name: string, importer: string): string | undefined {
  try {
    // The system resolves ".." in an absolute import, so after a link it leads above the link's target.
    if (ABSOLUTE.test(name)) return name.includes('..') ? realPathOf(name) : path.resolve(name);
    return fileURLToPath(new URL(name, pathToFileURL(importer)));
  } catch {
    return undefined;
  }
}

/** Returns a relative URI that leads from a folder, through the root, to an absolute path with forward slashes. */
function uriFrom(folder: string, name: string): string {
  // Lombok may know the folder by either path, and a step too many stays at the root.
  const depth = Math.max(...[folder, realPathOf(folder)].map((form) => form.split(path.sep).filter(Boolean).length));
  const segments = name.split('/').filter(Boolean).map(encodeURIComponent);
  return '../'.repeat(depth) + segments.join('/').replaceAll('!', '%21');
}

import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Zip } from './zip.js';

/** The parts of a jar's manifest that matter to javac. */
export interface JarManifest {
  /** The jars and folders that the manifest's Class-Path adds to the classpath. */
  readonly linked: readonly string[];
  readonly isMultiRelease: boolean;
  /** True when javac may refuse the manifest or read it in another way, so that the other fields are only a guess. */
  readonly isIrregular: boolean;
}

const MANIFEST = 'META-INF/MANIFEST.MF';
const MANIFEST_IN_ANY_CASE = /^META-INF\/MANIFEST\.MF$/i;
/** The most bytes that Java is sure to take as one line. Its buffer has 512, and must hold the line end too. */
const MAX_LINE = 510;
/** Matches the line that starts an attribute, and captures the name and the start of the value. */
const HEADER = /^([\w-]{1,70}): (.*)$/s;
/** Matches a relative URL, or a file URL without a host, that has only characters which Java allows in a path. */
const FILE_URL = /^(file:(\/\/(?=\/))?|(?![^/]*:))(?!\/\/)([\w.~!$&'()*+,;=:@/-]|%[\da-f]{2}|[^\0-\xa0\s])+$/i;
/** Matches a URL with a "..", which Node removes but Java leaves to the file system, where it may follow a link. */
const UNRESOLVED_PARENT = /^(file:)?\/(.*\/)?\.\.(\/|$)|%2e/i;
/** Matches a web address, which javac passes over. */
const WEB_URL = /^https?:\/\/[\w.-]+(:\d{1,5})?(\/|$)/i;

/** Reads the manifest of an open jar, whose path is `jar`. A missing manifest counts as an empty one. */
export function manifestOf(zip: Zip, jar: string): JarManifest {
  // Comparing lengths first spares nearly every entry the slower test.
  const entries = zip.entries.filter(({ name }) => name.length === MANIFEST.length && MANIFEST_IN_ANY_CASE.test(name));
  const mainSectionAt = (index: number): MainSection => {
    const entry = entries[index];
    return readMainSection(entry ? zip.read(entry).toString('latin1') : '');
  };
  // javac takes Class-Path from a manifest whose name is in any letter case, but Multi-Release only from the exact name.
  const exactIndex = entries.findLastIndex(({ name }) => name === MANIFEST);
  const last = mainSectionAt(entries.length - 1);
  const exact = exactIndex === entries.length - 1 ? last : mainSectionAt(exactIndex);
  const urls = (last.attributes.get('class-path') ?? '').split(/[ \t\f]/).filter((url) => url && !WEB_URL.test(url));
  const linked = urls.flatMap((url) => fileAt(url, jar) ?? []);
  const areUrlsPlain = linked.length === urls.length && urls.every(isPlainUrl);
  return {
    linked,
    isMultiRelease: jar.endsWith('.jar') && exact.attributes.get('multi-release')?.toLowerCase() === 'true',
    isIrregular: entries.length > 1 || !last.isWellFormed || !areUrlsPlain,
  };
}

interface MainSection {
  /** The values by their names in lower case. Of a repeated attribute, the last counts. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Whether Java accepts the whole manifest, including the sections for single entries. */
  readonly isWellFormed: boolean;
}

/** Reads a manifest as java.util.jar.Manifest does. `text` has one character for each byte. */
function readMainSection(text: string): MainSection {
  const lines = text.split(/\r\n?|\n/);
  let isWellFormed = lines.every((line) => line.length <= MAX_LINE);
  // Java ignores a last line that has no line end, and with it the attribute that the line continues.
  const unended = lines.pop() ?? '';
  const headers: [name: string, value: string, isMain: boolean][] = [];
  let current: (typeof headers)[number] | undefined;
  let isMain = true;
  for (const line of lines) {
    if (line === '') {
      isMain = false;
      current = undefined;
    } else if (current && line.startsWith(' ')) {
      current[1] += line.slice(1);
    } else {
      const [, name = '', value = ''] = HEADER.exec(line) ?? [];
      const startsSection = !isMain && !current;
      if (name === '' || (startsSection && name.toLowerCase() !== 'name')) isWellFormed = false;
      current = [name.toLowerCase(), value, isMain];
      headers.push(current);
    }
  }
  if (current && unended.startsWith(' ')) headers.pop();
  // A value is decoded only when it is whole, because a line can break in the middle of a UTF-8 character.
  const main = headers.filter(([, , isInMain]) => isInMain);
  const attributes = new Map(main.map(([name, value]) => [name, Buffer.from(value, 'latin1').toString()]));
  return { attributes, isWellFormed };
}

/** Whether Java and Node are sure to take a URL for the same file. */
const isPlainUrl = (url: string): boolean => FILE_URL.test(url) && !UNRESOLVED_PARENT.test(url);

/** Returns the path for a URL in a jar's Class-Path, or undefined if the URL names no file. */
function fileAt(url: string, jar: string): string | undefined {
  try {
    const file = fileURLToPath(new URL(url, pathToFileURL(jar)));
    return file.includes('\0') ? undefined : path.resolve(file);
  } catch {
    return undefined;
  }
}

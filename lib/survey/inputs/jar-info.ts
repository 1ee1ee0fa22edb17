import { manifestOf } from '../../formats/manifest.js';
import { withZip } from '../../formats/zip.js';
import type { JarInfo } from '../../model/inputs.js';
import { packagePart } from '../../model/names.js';
import { keyOf } from '../../system/hash.js';
import { unique } from '../../system/paths.js';
import { SERVICES, type JarRule } from './resources.js';

/** This number goes up when jars are read in a new way, as a JarInfo outlives even a full build. */
const READER_VERSION = 2;
/** Matches an entry below a release's folder that is not named in the usual way, such as `09`, but that Java accepts. */
const ODD_VERSION = /^META-INF\/versions\/[+0-]/;

/** Returns the key under which a JarInfo holds. */
export const jarInfoKey = (rule: JarRule): string => `${READER_VERSION} ${rule.key}`;

/** Returns what a jar's directory and manifest reveal, without reading any class. */
export function readJarInfo(file: string, rule: JarRule): JarInfo {
  try {
    return withZip(file, (zip) => {
      const entries = zip.entries.filter(({ name }) => rule.readsClasses || !name.endsWith('.class'));
      const resources = entries.filter(({ name }) => rule.isResource(name));
      const sources = entries.filter(({ name }) => name.endsWith('.java'));
      const { linked, isIrregular, isMultiRelease } = manifestOf(zip, file);
      const hasOddVersion = isMultiRelease && zip.entries.some(({ name }) => ODD_VERSION.test(name));
      return {
        linked,
        isIrregular: isIrregular || hasOddVersion || zip.isIrregular() || undefined,
        sourcePackages: sources.length > 0 ? unique(sources.map(({ name }) => packageOfSource(name))) : undefined,
        hasCode: entries.some(({ name }) => SERVICES.test(name) || rule.isCode(name)) || undefined,
        resources:
          resources.length > 0 ? keyOf(resources.map((entry) => [entry.name, zip.checksumOf(entry)])) : undefined,
        rule: jarInfoKey(rule),
      };
    });
  } catch {
    // javac will say what is wrong with the jar.
    return { linked: [], isUnreadable: true, rule: jarInfoKey(rule) };
  }
}

/** Returns the package for a source's entry, which may be one for a later release in a multi-release jar. */
const packageOfSource = (name: string): string =>
  packagePart(name.replace(/^META-INF\/versions\/\d+\/|\.java$/g, '').replaceAll('/', '.'));

import { manifestOf } from '../../formats/manifest.js';
import { withZip } from '../../formats/zip.js';
import type { JarInfo } from '../../model/inputs.js';
import { keyOf } from '../../system/hash.js';
import { SERVICES, type JarRule } from './resources.js';

/** Returns what a jar's directory and manifest reveal, without reading any class. */
export function readJarInfo(file: string, rule: JarRule): JarInfo {
  try {
    return withZip(file, (zip) => {
      const entries = zip.entries.filter(({ name }) => rule.readsClasses || !name.endsWith('.class'));
      const resources = entries.filter(({ name }) => rule.isResource(name));
      return {
        linked: manifestOf(zip, file).linked,
        hasSources: entries.some(({ name }) => name.endsWith('.java')) || undefined,
        hasCode: entries.some(({ name }) => SERVICES.test(name) || rule.isCode(name)) || undefined,
        resources:
          resources.length > 0 ? keyOf(resources.map((entry) => [entry.name, zip.checksumOf(entry)])) : undefined,
        rule: rule.key,
      };
    });
  } catch {
    // javac will say what is wrong with the jar.
    return { linked: [], isUnreadable: true, rule: rule.key };
  }
}

import { manifestOf } from '../../formats/manifest.js';
import { withZip } from '../../formats/zip.js';
import type { JarInfo } from '../../model/inputs.js';
import { keyOf } from '../../system/hash.js';
import { SERVICES, type JarRule } from './resources.js';

/** Reads a jar's directory and its manifest. */
export function readJarInfo(file: string, rule: JarRule): JarInfo {
  try {
    return withZip(file, (zip) => {
      const others = zip.entries.filter(({ name }) => rule.readsClasses || !name.endsWith('.class'));
      const resources = others.filter(({ name }) => rule.isResource(name));
      return {
        linked: manifestOf(zip, file).linked,
        hasSources: others.some(({ name }) => name.endsWith('.java')) || undefined,
        hasCode: others.some(({ name }) => SERVICES.test(name) || rule.isCode(name)) || undefined,
        resources: resources.length > 0 ? keyOf(resources.map((each) => [each.name, zip.checksumOf(each)])) : undefined,
        rule: rule.key,
      };
    });
  } catch {
    // javac will say what is wrong with the jar.
    return { linked: [], isUnreadable: true, rule: rule.key };
  }
}

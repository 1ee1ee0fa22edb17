import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isFile } from '../system/stat.js';
import { writeWithFolder } from '../system/write.js';

const CONFIG_NAME = 'lombok.config';

/**
 * Finds the lombok.config files that Lombok may read for the sources in these folders. Maps each one to a list of
 * itself and all the files that it imports.
 */
export function lombokConfigs(folders: readonly string[]): Map<string, string[]> {
  return new Map(configsAbove(folders).map((file) => [file, withImports(file)]));
}

/**
 * Writes a lombok.config into `copyFolder` that imports the ones that apply in `originalFolder`. Lombok searches
 * upwards from the file that javac compiles, so for a copy of a source it would otherwise miss the project's settings.
 */
export function forwardLombokConfig(originalFolder: string, copyFolder: string): void {
  const configs = configsAbove([originalFolder]);
  const last = configs.findIndex((file) => /^\s*config\.stopBubbling\s*=\s*true/im.test(readFileSync(file, 'utf8')));
  const imports = configs.slice(0, last < 0 ? undefined : last + 1).map((file) => `import ${file}\n`);
  if (imports.length > 0)
    writeWithFolder(path.join(copyFolder, CONFIG_NAME), `${imports.reverse().join('')}config.stopBubbling = true\n`);
}

/** Returns the lombok.config files in these folders and all folders above. For one folder, the nearest is first. */
function configsAbove(folders: readonly string[]): string[] {
  const searched = new Set(folders);
  // A loop over a Set also visits what is added meanwhile, so this one climbs to the root.
  for (const folder of searched) searched.add(path.dirname(folder));
  return [...searched].map((folder) => path.join(folder, CONFIG_NAME)).filter(isFile);
}

/** Returns a configuration file and all files that it imports, directly or indirectly. */
function withImports(config: string): string[] {
  const files = new Set([config]);
  for (const file of files) {
    for (const [, name = ''] of readFileSync(file, 'utf8').matchAll(/^\s*import\s+([^!\r\n]+)/gm)) {
      const imported = path.resolve(path.dirname(file), name.trim());
      if (isFile(imported)) files.add(imported);
    }
  }
  return [...files];
}

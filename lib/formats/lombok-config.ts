import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isFile } from '../system/stat.js';
import { writeWithFolder } from '../system/write.js';

const NAME = 'lombok.config';

/** The files that Lombok may read for the sources in these folders. Each comes with itself and all that it imports. */
export function lombokConfigs(folders: readonly string[]): Map<string, string[]> {
  const above = new Set(folders);
  for (const folder of above) above.add(path.dirname(folder));
  const configs = [...above].map((folder) => path.join(folder, NAME)).filter(isFile);
  return new Map(configs.map((file) => [file, withImports(file)]));
}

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

/** Lombok looks upwards from the file that it is given, which for a copy leads elsewhere. */
export function forwardLombokConfig(original: string, copyFolder: string): void {
  const configs = configsAbove(original);
  const last = configs.findIndex((file) => /^\s*config\.stopBubbling\s*=\s*true/im.test(readFileSync(file, 'utf8')));
  const imports = configs.slice(0, last < 0 ? undefined : last + 1).map((file) => `import ${file}\n`);
  if (imports.length > 0)
    writeWithFolder(path.join(copyFolder, NAME), `${imports.reverse().join('')}config.stopBubbling = true\n`);
}

/** Nearest first. */
function configsAbove(folder: string): string[] {
  const above = folder === path.dirname(folder) ? [] : configsAbove(path.dirname(folder));
  const file = path.join(folder, NAME);
  return isFile(file) ? [file, ...above] : above;
}

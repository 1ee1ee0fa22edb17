import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const CACHE = path.resolve(import.meta.dirname, '../../.cache/conda');

/** Returns the folder of a package from conda-forge, such as `gradle=9.3.1`, which micromamba installs on first use. */
export function condaPackage(spec, ...flags) {
  const platform = flags.includes('win-64') ? '-windows' : '';
  const folder = path.join(CACHE, spec.replace('=', '-') + platform);
  const receipt = path.join(folder, 'installed');
  if (fs.existsSync(receipt)) return folder;
  fs.rmSync(folder, { recursive: true, force: true });
  const args = ['create', '--yes', '--quiet', '--prefix', folder, '--channel', 'conda-forge', ...flags, spec];
  execFileSync('micromamba', args, { stdio: ['ignore', 2, 2] });
  fs.writeFileSync(receipt, '');
  return folder;
}

/** Returns the home of a JDK. Its dependencies serve only fonts, sound and printing, and are left out. */
export function condaJdk(version) {
  const folder = condaPackage(`openjdk=${version}`, '--no-deps');
  return version > 8 ? path.join(folder, 'lib', 'jvm') : folder;
}

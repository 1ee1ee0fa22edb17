// Packs the plugin once, before any external test starts. Older versions of npm run `prepare` in spite of
// `--ignore-scripts`, which would remove dist/ under the tests that run at the same time.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export default function setup(project) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'javac-tarball-'));
  const args = ['pack', '--ignore-scripts', '--pack-destination', folder];
  execFileSync('npm', args, { cwd: project.config.root, stdio: 'pipe' });
  const [tarball] = fs.readdirSync(folder);
  project.provide('tarball', path.join(folder, tarball));
  return () => fs.rmSync(folder, { recursive: true });
}

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';
import { listFiles, REPOSITORY } from './project.js';

const EXAMPLES = path.join(REPOSITORY, 'examples');

/** Installs the packed plugin in a folder as users do, with all that the examples need. */
export function installPacked(root) {
  const filename = path.basename(inject('tarball'));
  fs.copyFileSync(inject('tarball'), path.join(root, filename));
  const manifests = listFiles(EXAMPLES).filter((file) => /^[^/]+\/package.json$/.test(file));
  const wanted = manifests.map(
    (file) => JSON.parse(fs.readFileSync(path.join(EXAMPLES, file), 'utf8')).devDependencies,
  );
  const devDependencies = Object.assign({}, ...wanted, { 'gulp-ant-javac': `file:${filename}` });
  fs.writeFileSync(path.join(root, 'package.json'), JSON.stringify({ devDependencies }));
  execFileSync('npm', ['install'], { cwd: root, stdio: 'pipe' });
}

/** Copies an example without what a build of it has left. */
export function copyExample(name, dir) {
  const filter = (file) => !/^(build|target|node_modules|\.gradle|\.gulp-ant-javac)$/.test(path.basename(file));
  fs.cpSync(path.join(EXAMPLES, name), dir, { recursive: true, filter });
}

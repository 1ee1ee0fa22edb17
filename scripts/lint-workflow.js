// Checks the GitHub Actions workflow with actionlint, which micromamba installs on first use.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { condaPackage } from './support/conda.js';

const actionlint = path.join(condaPackage('actionlint', '--no-deps'), 'bin', 'actionlint');
const workflow = path.resolve(import.meta.dirname, '../.github/workflows/test.yml');
process.exitCode = spawnSync(actionlint, [workflow], { stdio: 'inherit' }).status ?? 1;

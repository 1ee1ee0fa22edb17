import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build as esbuild } from 'esbuild';
import { dest, parallel, series, src } from 'gulp';

async function clean(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
}

// One file loads much faster than a hundred. Packages behind import() still load only when needed.
async function bundle(): Promise<void> {
  await esbuild({
    entryPoints: ['lib/index.ts'],
    outdir: 'dist',
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
  });
}

function workerSources(): NodeJS.ReadWriteStream {
  return src('lib/worker/java/*.java').pipe(dest('dist/java'));
}

async function types(): Promise<void> {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}

export const build = series(clean, parallel(bundle, workerSources), types);
export default build;

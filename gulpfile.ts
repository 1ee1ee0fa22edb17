import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { build as esbuild } from 'esbuild';
import { dest, parallel, series, src } from 'gulp';

// Both entries share one copy of the code, and so one JVM.
const MODULE_ENTRY = `import { createRequire } from 'node:module';

const javac = createRequire(import.meta.url)('./index.cjs');
export const { compile, stopDaemon } = javac;
export { javac as default, javac as 'module.exports' };
`;

async function clean(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
}

// One CommonJS file loads fastest, for either kind of gulpfile. Packages behind import() still load only when needed.
async function bundle(): Promise<void> {
  await esbuild({
    entryPoints: ['lib/index.ts'],
    outfile: 'dist/index.cjs',
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    define: { 'import.meta.filename': '__filename' },
    footer: { js: 'module.exports = module.exports.default;' },
  });
  writeFileSync('dist/index.js', MODULE_ENTRY);
}

function workerSources(): NodeJS.ReadWriteStream {
  return src('lib/worker/java/**/*.java').pipe(dest('dist/java'));
}

async function types(): Promise<void> {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
}

export const build = series(clean, parallel(bundle, workerSources), types);
export default build;

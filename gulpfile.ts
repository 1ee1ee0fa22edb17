import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build as esbuild, type BuildOptions } from 'esbuild';
import { dest, parallel, series, src } from 'gulp';

const BUNDLE: BuildOptions = {
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  define: { 'import.meta.filename': '__filename' },
};

/** The functions that are exported by name, and are properties of the default export too. */
const FUNCTIONS = ['classpath', 'compile', 'program', 'stopDaemon', 'watch'];

// Both entries share one copy of the code, and so one JVM.
const MODULE_ENTRY = `import { createRequire } from 'node:module';

const javac = createRequire(import.meta.url)('./index.cjs');
export const { ${FUNCTIONS.join(', ')} } = javac;
export { javac as default, javac as 'module.exports' };
`;

/** Returns the doc comment of a public function, since an editor does not follow `typeof` to it. */
function commentOf(name: string): string {
  const [before = ''] = readFileSync('lib/index.ts', 'utf8').split(`\nfunction ${name}(`);
  return before.slice(before.lastIndexOf('/**'));
}

// The declarations in dist/types count as CommonJS, so that both entries can use them.
const commonTypes = (names: readonly string[]): string => `/// <reference types="node" />
import * as api from './types/index.js';

${commentOf('javac')}
declare function javac(options?: api.Options): api.JavacStream;
declare namespace javac {
${FUNCTIONS.map((name) => `${commentOf(name)}\n  const ${name}: typeof api.${name};`).join('\n')}
${names.map((name) => `  type ${name} = api.${name};`).join('\n')}
  export { javac as default, ${[...FUNCTIONS, ...names].join(', ')} };
}
export = javac;
`;

const moduleTypes = (names: readonly string[]): string => `import javac from './index.cjs';

export { ${FUNCTIONS.join(', ')} } from './types/index.js';
export type { ${names.join(', ')} } from './types/index.js';
export default javac;
`;

async function clean(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
}

// One CommonJS file loads fastest, for either kind of gulpfile. Packages behind import() still load only when needed.
async function bundle(): Promise<void> {
  await esbuild({
    ...BUNDLE,
    entryPoints: ['lib/index.ts'],
    outfile: 'dist/index.cjs',
    footer: { js: 'module.exports = module.exports.default;' },
  });
  writeFileSync('dist/index.js', MODULE_ENTRY);
}

// Only a build that turns to the build cache loads this file. It holds the little of Valibot that it uses, whose peer
// range for TypeScript could otherwise fail a user's `npm ci`.
async function cacheBundle(): Promise<void> {
  await esbuild({
    ...BUNDLE,
    entryPoints: ['lib/cache/cache.ts'],
    outfile: 'dist/build-cache.cjs',
    alias: { valibot: './node_modules/valibot/dist/index.mjs' },
    footer: { js: `/* Parts of Valibot are included.\n\n${readFileSync('node_modules/valibot/LICENSE.md', 'utf8')}*/` },
  });
}

// This file runs as a process of its own, beside a user's program.
async function watchdogBundle(): Promise<void> {
  await esbuild({ ...BUNDLE, entryPoints: ['lib/program/watchdog-main.ts'], outfile: 'dist/watchdog.cjs' });
}

function workerSources(): NodeJS.ReadWriteStream {
  return src('lib/worker/java/**/*.java').pipe(dest('dist/java'));
}

function extensionSources(): NodeJS.ReadWriteStream {
  return src('lib/maven/java/*.java').pipe(dest('dist/maven'));
}

function agentSources(): NodeJS.ReadWriteStream {
  return src('lib/program/java/*.java').pipe(dest('dist/agent'));
}

function initScriptSources(): NodeJS.ReadWriteStream {
  return src('lib/gradle/groovy/*.groovy').pipe(dest('dist/gradle'));
}

async function types(): Promise<void> {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
  const lists = [...readFileSync('lib/index.ts', 'utf8').matchAll(/^export type \{ (.*) \}/gm)];
  const names = lists.flatMap(([, list = '']) => list.split(', '));
  writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
  writeFileSync('dist/index.d.cts', commonTypes(names));
  writeFileSync('dist/index.d.ts', moduleTypes(names));
}

const bundles = parallel(bundle, cacheBundle, watchdogBundle);
const javaSources = parallel(workerSources, extensionSources, agentSources, initScriptSources);

export const build = series(clean, parallel(bundles, javaSources), types);
export default build;

import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { listFiles, REPOSITORY } from './support/project.js';

// The rules under test need no type information, which is slow to work out.
const eslint = new ESLint({ cwd: REPOSITORY, overrideConfig: typescript.configs.disableTypeChecked });

test.each([
  [
    'publish/publish.ts',
    "import type { InputScope } from '../survey/inputs/inputs.js';",
    'import-x/no-restricted-paths',
  ],
  ['survey/survey.ts', "import '../pipeline/rounds.js';", 'import-x/no-restricted-paths'],
  ['model/stamp.ts', "import type { State } from './state.js';", 'project/no-import-circle'],
  ['plan/stale.ts', "import { readFileSync } from 'node:fs';", '@typescript-eslint/no-restricted-imports'],
  ['plan/stale.ts', "import { isFile } from '../system/stat.js';", '@typescript-eslint/no-restricted-imports'],
  ['compile/batch.ts', "import Vinyl from 'vinyl';", 'no-restricted-imports'],
  ['stream/compile.ts', "import '../maven/maven.js';", 'import-x/no-restricted-paths'],
  ['project/answers.ts', "import '../maven/maven.js';", 'import-x/no-restricted-paths'],
  ['project/answers.ts', "import '../gradle/gradle.js';", 'import-x/no-restricted-paths'],
  ['gradle/launch.ts', "import '../maven/program.js';", 'import-x/no-restricted-paths'],
  ['maven/ask.ts', "import '../project/order.js';", 'import-x/no-restricted-paths'],
  ['cache/keys.ts', "import type { Project } from '../model/project.js';", 'import-x/no-restricted-paths'],
  ['state/store.ts', 'const known = new Map();', 'no-restricted-syntax'],
  ['state/store.ts', 'export let counter = 0;', 'no-restricted-syntax'],
  ['state/store.ts', 'const [a, b] = [1, 2];', 'no-restricted-syntax'],
])('in %s, the linter refuses `%s`', async (name, line, rule) => {
  const filePath = path.join(REPOSITORY, 'lib', name);
  const [{ messages }] = await eslint.lintText(`${line}\n${fs.readFileSync(filePath, 'utf8')}`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toContain(rule);
});

const LIB = path.join(REPOSITORY, 'lib');
const SOURCES = listFiles(LIB)
  .filter((name) => name.endsWith('.ts'))
  .map((name) => ({ name, text: fs.readFileSync(path.join(LIB, name), 'utf8') }));

test('no two types have the same name', () => {
  const declaration = /^(?:export )?(?:interface|type|class) (\w+)/gm;
  const names = SOURCES.flatMap(({ text }) => [...text.matchAll(declaration)].map(([, name]) => name));
  expect(names).toContain('Plan');
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test("below the stream, only the tools' folders, the list of tools and the options speak of a tool", () => {
  const folders = /^(project|pipeline|survey|plan|compile|publish|cache|state|model)\//;
  const speaking = SOURCES.filter(({ name, text }) => folders.test(name) && /maven|gradle|\bpoms?\b/i.test(text));
  // The cache's client speaks the protocol of Gradle's cache servers.
  expect(speaking.map(({ name }) => name)).toEqual(['cache/server.ts', 'project/tools.ts']);
});

test('each file of lib/ that a comment or the manual cites exists', () => {
  const texts = ['lib', 'docs'].flatMap((folder) =>
    listFiles(path.join(REPOSITORY, folder)).map((name) =>
      fs.readFileSync(path.join(REPOSITORY, folder, name), 'utf8'),
    ),
  );
  const cited = new Set(texts.flatMap((text) => text.match(/\b(?:[a-z]+\/)*[a-z-]+\.ts\b/g) ?? []));
  const exists = (citation) => SOURCES.some(({ name }) => `/lib/${name}`.endsWith(`/${citation}`));
  expect(cited).toContain('plan/ladder.ts');
  expect([...cited].filter((citation) => !exists(citation))).toEqual([]);
});

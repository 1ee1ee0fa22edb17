import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { REPOSITORY } from './support/project.js';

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
])('in %s, the linter refuses `%s`', async (name, line, rule) => {
  const filePath = path.join(REPOSITORY, 'lib', name);
  const [{ messages }] = await eslint.lintText(`${line}\n${fs.readFileSync(filePath, 'utf8')}`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toContain(rule);
});

import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircle } from './scripts/support/no-import-circle.js';

const STAGES = ['survey', 'plan', 'compile', 'publish'];

// The folders of lib/, from the top down. None imports from a level above it, or from another folder of its own level.
const LEVELS = [
  ['stream'],
  ['pipeline', 'maven'],
  [...STAGES, 'cache'],
  ['compilers'],
  ['state', 'worker'],
  ['formats'],
  ['options'],
  ['system'],
];

const layering = LEVELS.flatMap((level, index) =>
  level.map((folder) => ({
    target: `lib/${folder}`,
    from: LEVELS.slice(0, index + 1)
      .flat()
      .filter((other) => other !== folder)
      .map((other) => `lib/${other}`),
  })),
).filter(({ from }) => from.length > 0);

/** Allows code to be imported only from what the pattern matches. Types may come from anywhere that the layers allow. */
const onlyCodeFrom = (folder, allowed, message) => ({
  files: [`lib/${folder}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^(?!${allowed})`, message, allowTypeImports: true }] },
    ],
    'no-restricted-globals': ['error', 'process', 'Date'],
  },
});

export default defineConfig(
  { ignores: ['dist', '.cache', 'examples/*/{build,target}'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['lib/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  {
    files: ['lib/**'],
    plugins: { 'import-x': importX, project: { rules: { 'no-import-circle': noImportCircle } } },
    settings: { 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      'project/no-import-circle': 'error',
      'import-x/no-restricted-paths': [
        'error',
        {
          basePath: import.meta.dirname,
          zones: [
            ...layering,
            {
              target: 'lib/model',
              from: LEVELS.slice(0, -2)
                .flat()
                .map((name) => `lib/${name}`),
            },
          ],
        },
      ],
    },
  },
  {
    files: ['lib/*/**'],
    ignores: ['lib/stream/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { group: ['vinyl', 'through2', 'gulplog', 'plugin-error'], message: 'Only lib/stream knows gulp.' },
          ],
        },
      ],
    },
  },
  onlyCodeFrom('plan', String.raw`\./|\.\./model/|\.\./system/paths\.js$|node:path$`, 'Planning is pure.'),
  onlyCodeFrom('model', String.raw`\./|node:path$`, 'The model is pure.'),
);

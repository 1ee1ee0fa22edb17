import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// No folder of lib/ imports code from one before it in this list.
const LAYERS = ['stream', 'builds', 'options', 'plan', 'sources', 'compilers', 'worker', 'output', 'inputs', 'files'];

const layering = LAYERS.slice(1).map((layer, index) => ({
  files: [`lib/${layer}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          { group: LAYERS.slice(0, index + 1).map((name) => `../${name}/*`), allowTypeImports: true },
          { group: ['vinyl', 'gulplog', 'plugin-error'], message: 'Only lib/stream knows gulp.' },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', '.cache', 'examples/*/build'] },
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
  layering,
);

import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircle } from './scripts/support/no-import-circle.js';

const STAGES = ['survey', 'plan', 'compile', 'publish'];
const BUILD_TOOLS = ['maven', 'gradle'];

// The folders of lib/, from the top down. None imports from a level above it, or from another folder of its own level.
const LEVELS = [
  ['stream'],
  ['project', 'watch', 'program'],
  ['pipeline', ...BUILD_TOOLS],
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

const foldersExcept = (...names) =>
  LEVELS.flat()
    .filter((folder) => !names.includes(folder))
    .map((folder) => `lib/${folder}`);

// Beyond their levels, the build tools are reached only through project/, and the stages know nothing of a Project.
const projectZones = [
  {
    target: ['lib/index.ts', 'lib/stream', 'lib/project/!(tools).ts'],
    from: BUILD_TOOLS.map((tool) => `lib/${tool}`),
    message: 'Only project/tools.ts imports a build tool.',
  },
  {
    target: foldersExcept('stream', 'project', ...BUILD_TOOLS),
    from: ['lib/model/project.ts', 'lib/model/build-tool.ts'],
    message: 'A build knows nothing of projects and their tools.',
  },
  {
    target: ['lib/watch', 'lib/program'],
    from: ['pipeline', ...BUILD_TOOLS, ...STAGES, 'cache', 'compilers', 'state'].map((folder) => `lib/${folder}`),
    message: 'Watching and running know nothing of how a build works.',
  },
  { target: 'lib/model', from: foldersExcept('options', 'system') },
];

const MODULE_LEVEL = ':matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration';
const OWNED_STATE = 'What outlives a build belongs to WarmState, which can be closed.';

/** Syntax that lib/ does without: state that has no owner, and tricks that save a line at the reader's cost. */
const RESTRICTED_SYNTAX = [
  [`${MODULE_LEVEL}[kind="let"]`, OWNED_STATE],
  [`${MODULE_LEVEL} > * > NewExpression[callee.name=/^(Map|Set)$/][arguments.length=0]`, OWNED_STATE],
  ['VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]', 'Declare one variable a line.'],
  ['AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]', 'Assign one variable a line.'],
  ['ReturnStatement > UnaryExpression[operator="void"]', 'Make the call, and then return.'],
  ['ForOfStatement > ConditionalExpression.right', 'Test the condition before the loop.'],
  ['BinaryExpression[left.operator="!"][right.operator="!"]', 'Compare named booleans.'],
].map(([selector, message]) => ({ selector, message }));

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
      'no-nested-ternary': 'error',
      'no-restricted-syntax': ['error', ...RESTRICTED_SYNTAX],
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
          zones: [...layering, ...projectZones],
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

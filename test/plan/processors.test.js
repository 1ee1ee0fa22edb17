import { expect, test } from 'vitest';
import { exceptionsOf, readsAllSources, runsProcessors } from '../../lib/model/plan.ts';
import { nextPlan } from '../../lib/plan/next-plan.ts';
import { compilationOf, fileOf, nameOf, planOf, processingOf, surveyOf } from '../support/plans.ts';

/** @type {Record<string, import('../support/plans.ts').ClassSketch>} */
const CLASSES = {
  'map.Mapper': { annotations: ['org.Mapper'], declarations: 'd' },
  'model.Bean': { declarations: 'd' },
  'app.Service': { uses: ['model.Bean'], declarations: 'd' },
  'app.Base': { record: { losses: 'members' } },
};

/** The first plan after a change, and a way to the plan that follows once javac has reported. */
function planned(changes, activity = {}) {
  const processing = processingOf([{ name: 'Tool', annotations: ['org.*'], reads: ['model.Bean'], ...activity }]);
  const survey = surveyOf(CLASSES, { ...changes, state: { processing } });
  const first = planOf(survey);
  const next = (name, facts, more, plan = first) =>
    nextPlan(survey, plan, compilationOf({ [name]: { ...CLASSES[name], ...facts } }, { processing, ...more }));
  return { first, next, processing };
}

/** Who sees which neighbours. */
const shown = (plan) =>
  plan && [
    runsProcessors(plan) ? 'run' : 'idle',
    readsAllSources(plan) ? 'all' : [...exceptionsOf(plan)].map(nameOf).sort(),
  ];

test.each([
  ['a body in a class that they read', 'model.Bean', {}, undefined],
  ['a declaration that they do not read', 'app.Service', { declarations: 'other' }, undefined],
  ['a declaration that they read', 'model.Bean', { declarations: 'other' }, ['run', ['Mapper']]],
  ['an annotation that they support', 'app.Service', { annotations: ['org.New'] }, ['run', ['Bean', 'Mapper']]],
  ['a new supertype', 'app.Service', { inherits: ['app.Base'] }, ['idle', ['Base']]],
  ['a mere use of a class with losses', 'app.Service', { uses: ['app.Base'] }, undefined],
  ['a use of its wildcards', 'app.Service', { wildcardUses: ['app.Base'] }, ['idle', ['Base']]],
  ['@Delegate', 'app.Service', { uses: ['lombok.experimental.Delegate'] }, ['run', 'all']],
])('processors start idle, and go on by what was edited: %s', (_what, name, facts, expected) => {
  const { first, next } = planned({ edited: [name] });
  expect([shown(first), shown(next(name, facts))]).toEqual([['idle', []], expected]);
});

test.each([
  [{ edited: ['model.Bean'] }, { trees: ['model.Bean'] }, ['run', ['Mapper']]],
  [{ edited: ['model.Bean'] }, { readsCode: true, packages: ['app'] }, ['run', ['Base', 'Mapper', 'Service']]],
  [{ deleted: ['map.Mapper'] }, {}, ['run', ['Bean']]],
  [{ deleted: ['app.Service'] }, {}, ['idle', []]],
  [{ deleted: ['app.Service'] }, { listsSources: true }, ['run', 'all']],
  [{ deleted: ['map.Mapper'] }, { listsAnnotations: true }, ['run', 'all']],
  [{ inputs: { resources: { 'a.xml': '1' } } }, {}, ['run', ['Bean', 'Mapper']]],
])('%j with %j is known at once', (changes, activity, expected) => {
  expect(shown(planned(changes, activity).first)).toEqual(expected);
});

test('a processor that reads a class file runs again on its source', () => {
  const { next, processing } = planned({ edited: ['model.Bean'] }, { readsCode: true });
  const processors = [{ ...processing.processors[0], reads: ['model.Bean', 'app.Base'] }];
  expect(next('model.Bean', {})).toBeUndefined();
  expect(shown(next('model.Bean', {}, { processing: { ...processing, processors } }))).toEqual([
    'run',
    ['Base', 'Mapper'],
  ]);
});

test('an error stands at once if it lies in the batch, and no class file can be out of date', () => {
  const { next } = planned({ edited: ['app.Service'] });
  const failure = (file) => ({ success: false, messages: [{ diagnostic: { severity: 'error', message: '', file } }] });
  expect(next('app.Service', {}, failure(fileOf('app.Service')))).toBeUndefined();
  expect(shown(next('app.Service', {}, failure(undefined)))).toEqual(['run', 'all']);
  expect(shown(next('app.Service', {}, { ...failure(fileOf('app.Service')), facts: new Map() }))).toEqual([
    'run',
    'all',
  ]);
});

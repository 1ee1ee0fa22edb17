import { expect, test } from 'vitest';
import { firstPlan } from '../../lib/plan/first-plan.ts';
import { fileOf, planOf, readAsClasses, shown, stamp, surveyOf } from '../support/plans.ts';

/** @type {Record<string, import('../support/plans.ts').ClassSketch>} */
const CLASSES = { 'p.A': {}, 'p.B': { uses: ['p.A'] }, 'p.C': { uses: ['lib.L'] } };
const plan = (changes, classes = CLASSES) => shown(planOf(surveyOf(classes, changes)));

test.each([
  ['nothing', {}, {}],
  ['an edit', { edited: ['p.A'] }, { A: 'changed' }],
  ['a new source', { added: ['p.D'] }, { D: 'is new' }],
  ['a newer source', { touched: ['p.B'] }, { B: 'is newer than its class' }],
  ['a missing class', { outputs: { 'p.A': undefined } }, { A: 'yields A.class, which is missing' }],
  ['an altered class', { outputs: { 'p.A': stamp('other', 2) } }, { A: 'yields A.class, which was altered' }],
  ['a deletion', { deleted: ['p.A'] }, { B: 'uses p.A, which was removed' }],
  [
    'a library class',
    { oldInputs: { library: { 'lib.L': '1' } }, inputs: { library: { 'lib.L': '2' } } },
    { C: 'uses lib.L, which changed' },
  ],
])('after %s, only what is concerned is compiled', (_name, changes, batch) => expect(plan(changes)).toEqual(batch));

test.each([
  [{ inputs: { settings: { 'the JDK': '25' } } }, 'the JDK changed'],
  [{ inputs: { files: { 'new.jar': '1' } } }, 'new.jar changed'],
  [{ state: { distrusted: 'a.jar changed' } }, 'a.jar changed'],
  [{ state: { untracked: 'processors' }, edited: ['p.C'] }, 'processors'],
  [{ state: { untracked: 'processors' }, deleted: ['p.C'] }, 'processors'],
  [{ state: { untracked: 'processors' }, outputs: { 'p.C': undefined } }, 'processors'],
])('%j compiles everything', (changes, reason) => expect(plan(changes)).toBe(reason));

test('unknown dependencies cost nothing while nothing changes', () => {
  expect(plan({ state: { untracked: 'processors' } })).toEqual({});
});

test('without a history, its reason is given', () => {
  expect(shown(planOf({ ...surveyOf(CLASSES), history: { kind: 'none', reason: 'first' } }))).toBe('first');
});

test('a source that changed during the last build is compiled again', () => {
  expect(plan({}, { 'p.A': { record: { isDistrusted: true } } })).toEqual({ A: 'changed' });
});

test('a stale implicit source compiles everything', () => {
  expect(plan({ outputs: { 'q.I': undefined } }, { 'p.A': {}, 'q.I': { implicit: true } })).toBe(
    `${fileOf('q.I')}, which javac found by itself, needs compiling`,
  );
});

test('an import on demand needs its package to keep a class', () => {
  const classes = { 'p.User': { wildcards: ['q'] }, 'q.One': {}, 'q.Two': {} };
  expect(plan({ deleted: ['q.One'] }, classes)).toEqual({});
  expect(plan({ deleted: ['q.One', 'q.Two'] }, classes)).toEqual({
    User: 'needs the package q, which lost its last class',
  });
});

test('neighbours are read as class files, but for supertypes and files of another name', () => {
  const classes = {
    'p.A': { inherits: ['p.Base$In'] },
    'p.Base': {},
    'p.Odd': { declares: ['p.Other'] },
    'p.Plain': {},
  };
  const survey = surveyOf(classes, { edited: ['p.A'] });
  expect(readAsClasses(planOf(survey))).toEqual(['Plain']);
  expect(readAsClasses(firstPlan(survey, { mayReadClasses: false }))).toEqual([]);
});

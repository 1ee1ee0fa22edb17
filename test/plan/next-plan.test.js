import { expect, test, vi } from 'vitest';
import { readsAllSources } from '../../lib/model/plan.ts';
import { climb } from '../../lib/plan/ladder.ts';
import { nextPlan } from '../../lib/plan/next-plan.ts';
import { compilationOf, fileOf, partial, planOf, readAsClasses, shown, surveyOf } from '../support/plans.ts';

const A = { members: { f: '1', g: '1' } };
const CLASSES = {
  'p.A': A,
  'p.CallsF': { uses: ['p.A'], names: ['f'] },
  'p.CallsG': { uses: ['p.A'], names: ['g'] },
  'p.Sub': { uses: ['p.A'], inherits: ['p.A'] },
  'p.Far': { names: ['New'], constants: ['b=c', 'c=a'] },
};

const asSources = (plan) => climb(plan, { rung: 'sources' });

/** The plan that follows when A was edited, and came out as described. */
function after(a, more, change = (plan) => plan) {
  const survey = surveyOf(CLASSES, { edited: ['p.A'] });
  return nextPlan(survey, change(planOf(survey)), compilationOf({ 'p.A': { ...A, ...a } }, more));
}

test('a body edit ends after one round', () => expect(after({})).toBeUndefined());

test.each([
  [{ members: { f: '2', g: '1' } }, ['A', 'CallsF']],
  [{ contract: 'other' }, ['A', 'Sub']],
  [{ shape: 'other' }, ['A', 'CallsF', 'CallsG', 'Sub']],
])('%j spreads to %j', (a, batch) => expect(Object.keys(shown(after(a)) ?? {}).sort()).toEqual(batch));

test('a new class concerns those who look its name up', () => {
  const survey = surveyOf(CLASSES, { added: ['p.New'] });
  expect(shown(nextPlan(survey, planOf(survey), compilationOf({ 'p.New': {} })))).toEqual({
    New: 'is new',
    Far: 'may mean p.New, which was added',
  });
});

test('a class that is declared twice brings both sources together', () => {
  expect(shown(after({ declares: ['p.A', 'p.Far'] }))?.['Far']).toMatch(/declares a class that .*A.java may declare/);
});

test('a new supertype is read as source in a second round', () => {
  const plan = after({ inherits: ['p.Far'] });
  expect([shown(plan), readAsClasses(plan)]).toEqual([{ A: 'changed' }, ['CallsF', 'CallsG', 'Sub']]);
});

test.each([
  ['an error', {}, { success: false }],
  ['a circle of constants', { constants: ['a=b'] }, {}],
])('%s is tried again with no class files, and then stands', (_name, a, more) => {
  const second = partial(after(a, more));
  expect([second.round, readAsClasses(second)]).toEqual([2, []]);
  expect(after(a, more, () => second)).toBeUndefined();
});

test('a link between constants that closes no circle needs no second round', () => {
  expect(after({ constants: ['z=b'] })).toBeUndefined();
});

test('a syntax error stands at once', () => {
  expect(after({}, { success: false, messages: [{ isSyntaxError: true }] })).toBeUndefined();
});

test('unknown dependencies, a crash or too many rounds compile everything', () => {
  expect(shown(after({}, { untracked: 'processors' }))).toBe('processors');
  expect(shown(after({}, { success: false, crashed: true }, asSources))).toMatch(/javac crashed/);
  expect(shown(after({ shape: 'other' }, {}, (plan) => ({ ...plan, round: 6 })))).toMatch(/still spreading/);
});

test("a source's stored facts are parsed once, however many rounds ask for them", () => {
  const survey = surveyOf({ 'p.A': {}, 'p.B': { uses: ['p.A'] } }, { edited: ['p.A'] });
  const parse = vi.spyOn(JSON, 'parse');
  const second = partial(nextPlan(survey, planOf(survey), compilationOf({ 'p.A': { shape: 'other' } })));
  nextPlan(survey, second, compilationOf({ 'p.A': { shape: 'other' }, 'p.B': { uses: ['p.A'] } }));
  const calls = parse.mock.calls.length;
  parse.mockRestore();
  expect(calls).toBe(2);
});

test('a neighbour that a failure points at joins the batch, but not for a warning that fails nothing', () => {
  const said = (severity) => ({ diagnostic: { severity, message: '', file: fileOf('p.Far') } });
  const werror = { diagnostic: { severity: 'error', message: '', code: 'compiler.err.warnings.and.werror' } };
  const next = (...messages) => shown(after({}, { success: false, messages }, asSources));
  const joined = { A: 'changed', Far: 'drew a message as a neighbour' };
  expect([next(said('error')), next(said('warning'), werror), next(said('warning'))]).toEqual([
    joined,
    joined,
    undefined,
  ]);
});

test('with an inferred permits list about, only a new outline makes javac read every source', () => {
  const survey = surveyOf({ 'p.A': {}, 'p.Sealed': { record: { permitsOrder: 'ab' } } }, { edited: ['p.A'] });
  const next = (plan, a, order) =>
    nextPlan(survey, plan, compilationOf({ 'p.A': a }, { permitsOrders: new Map([[fileOf('p.Sealed'), order]]) }));
  expect(next(planOf(survey), {})).toBeUndefined();
  const second = partial(next(planOf(survey), { outline: 'other' }));
  expect([readsAllSources(second), shown(second)]).toEqual([true, { A: 'changed' }]);
  expect(next(second, { outline: 'other' }, 'ab')).toBeUndefined();
  expect(Object.keys(shown(next(second, { outline: 'other' }, 'ba')) ?? {}).sort()).toEqual(['A', 'Sealed']);
});

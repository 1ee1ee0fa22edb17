// Surveys and compilations made by hand, so that planning is tested without a disk or a JVM.
import path from 'node:path';
import { differencesOf } from '../../lib/model/differences.ts';
import { FactsTable } from '../../lib/model/facts.ts';
import { noInputs } from '../../lib/model/inputs.ts';
import { isReadAsClass } from '../../lib/model/plan.ts';
import { firstPlan } from '../../lib/plan/first-plan.ts';

export const fileOf = (name) => path.resolve('/src', `${name.replaceAll('.', '/')}.java`);
const classOf = (name) => path.resolve('/out', `${name.replaceAll('.', '/')}.class`);
export const stamp = (hash, time = 1) => [1, time, time, true, hash];

/** The facts of a source that declares the one class `name`. */
function factsOf(name, { shape = 's', contract = 'c', members = {}, ...rest }) {
  const lists = { uses: [], inherits: [], names: [], packages: ['p'], wildcards: [], constants: [], outline: 'o' };
  const given = Object.entries(rest).filter(
    ([key]) => key in lists || ['declarations', 'annotations', 'wildcardUses'].includes(key),
  );
  return { ...lists, ...Object.fromEntries(given), classes: { [name]: { shape, contract, members } } };
}

const infoOf = (name, hash = 'text', time = 1) => ({
  stamp: stamp(hash, time),
  hash,
  package: name.replace(/\.?[^.]*$/, ''),
});

function recordOf(name, { implicit, declares = [name], record }) {
  const outputs = [{ file: classOf(name), stamp: stamp('bytes', 2) }];
  return {
    info: implicit ? undefined : infoOf(name),
    declares,
    outputs,
    hasAuxiliary: String(declares) !== name || undefined,
    ...record,
  };
}

/** `classes` describes the last build, by class name. The rest says what has happened since. */
export function surveyOf(classes, { edited = [], touched = [], deleted = [], added = [], outputs = {}, ...more } = {}) {
  const entries = Object.entries(classes);
  const inputs = { ...noInputs(), settings: { 'the JDK': '17' }, ...more.oldInputs };
  const records = new Map(entries.map(([name, about]) => [fileOf(name), recordOf(name, about)]));
  const json = entries.map(([name, about]) => [fileOf(name), Buffer.from(JSON.stringify(factsOf(name, about)))]);
  const listed = [
    ...Object.keys(classes).filter((name) => !classes[name].implicit && !deleted.includes(name)),
    ...added,
  ];
  const sources = listed.map((name) => ({
    path: fileOf(name),
    info: infoOf(name, edited.includes(name) ? 'edited' : 'text', touched.includes(name) ? 3 : 1),
  }));
  const stamps = new Map(Object.entries(outputs).map(([name, found]) => [classOf(name), found]));
  return {
    sources,
    absent: new Set(),
    inputs: { ...inputs, ...more.inputs },
    outputs: stamps,
    history: {
      kind: 'changed',
      state: { inputs, records, shared: [], ...more.state },
      facts: new FactsTable(new Map(json)),
      ...differencesOf(sources, records, stamps),
    },
  };
}

export const planOf = (survey) => firstPlan(survey, { mayReadClasses: true });

/** What javac reports for these classes. */
export function compilationOf(classes, more = {}) {
  const entries = Object.entries(classes);
  return {
    success: true,
    messages: [],
    permitsOrders: new Map(),
    records: new Map(entries.map(([name, about]) => [fileOf(name), recordOf(name, about)])),
    facts: new Map(entries.map(([name, about]) => [fileOf(name), factsOf(name, about)])),
    ...more,
  };
}

export const nameOf = (file) => path.basename(file, '.java');

/** A plan in short: the reasons by class name, or the reason for a full build. */
export const shown = (plan) =>
  plan?.kind === 'partial'
    ? Object.fromEntries([...plan.batch].map(([file, reason]) => [nameOf(file), reason]))
    : plan?.reason;

export const readAsClasses = (plan) => [...plan.records.keys()].filter((file) => isReadAsClass(plan, file)).map(nameOf);

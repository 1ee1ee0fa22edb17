// npm run bench -- [--runs 5] [--quick-runs 15] [--warmups 3] [--edits 500] [--tools plugin,javac] [--cases clean] [corpus ...]
import os from 'node:os';
import { parseArgs } from 'node:util';
import { removeProjects } from '../test/support/project.js';
import { CORPORA } from './corpora.js';
import { table } from './measure.js';
import { CASES, compareProcesses } from './processes.js';
import { TOOLS } from './tools.js';
import { watchEdits } from './watch.js';

const text = (fallback) => ({ type: 'string', default: fallback });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: text(),
    'quick-runs': text('15'),
    warmups: text(),
    edits: text('500'),
    tools: text(),
    cases: text(),
  },
});

/** Timed runs, and untimed ones before them. */
const TURNS = { lang: [5, 3], guava: [3, 3], telegram: [3, 3], 'lang-x10': [3, 3], xml: [3, 1], desktop: [3, 1] };

const WATCHED = ['bare gulp', 'plugin', 'compile()'];

const RATIOS = [
  ['clean', 'plugin', 'javac', 0.8],
  ['nothing changed', 'plugin', 'bare gulp', 1.25],
  ...['small edit', 'large edit'].flatMap((kind) => [
    [kind, 'plugin', 'Ant', 0.8],
    [kind, 'watch: plugin', 'Ant', 0.12],
  ]),
  ['clean', 'plugin', 'one thread', ''],
  ['small edit', 'watch: compile()', 'warm javac', 2],
  ['small edit', 'unread', 'Ant', 1],
  ['clean', 'daemon', 'Gradle', 0.9],
  ['small edit', 'daemon', 'Gradle', 0.7],
  ['large edit', 'daemon', 'Gradle', ''],
  ...['nothing changed', 'small edit', 'large edit'].map((kind) => [kind, 'compile()', 'Gradle', '']),
  // What gulp.src alone costs, and the plugin without it.
  ['small edit', 'watch: bare gulp', 'Ant', ''],
  ...['nothing changed', 'small edit', 'large edit'].map((kind) => [kind, 'compile()', 'Ant', '']),
  ...['small edit', 'large edit'].map((kind) => [kind, 'watch: compile()', 'Ant', '']),
];

console.log(`${os.availableParallelism()} cores, ${os.cpus()[0].model}, Node ${process.version}\n`);
const all = {};
try {
  for (const name of positionals.length > 0 ? positionals : ['lang', 'guava', 'telegram', 'lang-x10']) {
    const corpus = CORPORA[name]();
    const tools = values.tools?.split(',') ?? corpus.tools ?? Object.keys(TOOLS);
    const [runs, warmups] = TURNS[name].map((turns, index) => Number([values.runs, values.warmups][index] ?? turns));
    const results = await compareProcesses(corpus, tools, {
      runs,
      warmups,
      quickRuns: Number(values['quick-runs']),
      kinds: values.cases?.split(','),
    });
    const watches = [];
    for (const task of tools.filter((tool) => WATCHED.includes(tool) && values.edits > 0)) {
      const edits = name === 'lang' && task === 'plugin' ? Number(values.edits) : Math.min(20, Number(values.edits));
      const { seconds, memory } = await watchEdits(corpus, task, edits);
      watches.push({ name: `watch: ${task}`, seconds, memory: {}, growth: memory });
    }
    all[name] = Object.fromEntries([...results, ...watches].map((row) => [row.name, row]));
    console.log(
      `## ${name}: ${Object.keys(corpus.files).length} files\n\n${results.flatMap(({ version }) => version ?? []).join('; ')}\n`,
    );
    show(all[name], corpus.ratios ?? RATIOS);
    removeProjects();
  }
} finally {
  removeProjects();
}
if (all.lang?.plugin && all['lang-x10']?.plugin) {
  const growth = (field, kind) => (all['lang-x10'].plugin[field][kind] / all.lang.plugin[field][kind]).toFixed(1);
  table([
    ['ten times the sources', 'time', 'memory'],
    ...CASES.map((kind) => [kind, growth('seconds', kind), growth('memory', kind)]),
  ]);
}

function show(rows, wanted) {
  const cell = ({ seconds, memory }, kind) =>
    seconds[kind]
      ? `${seconds[kind].toFixed(seconds[kind] < 1 ? 3 : 2)} s${memory[kind] ? `, ${Math.round(memory[kind])} MiB` : ''}`
      : '';
  table([['', ...CASES], ...Object.values(rows).map((row) => [row.name, ...CASES.map((kind) => cell(row, kind))])]);
  const ratios = wanted
    .filter(([kind, ours, peer]) => rows[ours]?.seconds[kind] && rows[peer]?.seconds[kind])
    .map(([kind, ours, peer, target]) => {
      return [`${kind}: ${ours} / ${peer}`, (rows[ours].seconds[kind] / rows[peer].seconds[kind]).toFixed(3), target];
    });
  table([['ratio', 'measured', 'target'], ...ratios]);
  const growth = rows['watch: plugin']?.growth ?? [];
  if (growth.length > 0) table([['edits', 'Node MiB', 'JVM MiB'], ...growth]);
}

// Reads scenarios, whose format test/cases/incremental/README.md describes, and chooses those that a run plays.
import fs from 'node:fs';
import path from 'node:path';
import { isSecondJdk, isSelected } from './matrix.js';
import { nameOf } from './modes.js';

const TAGS = ['forked', 'daemon', 'threaded', 'build-cache', 'second-jdk', 'other-javacs'];

/** Returns the `name`, `tags` and `steps` of each scenario in a folder. */
export function readScenarios(folder) {
  const files = fs.readdirSync(folder).filter((file) => file.endsWith('.txt'));
  return files.map((file) => {
    const steps = parseSteps(fs.readFileSync(path.join(folder, file), 'utf8'));
    const tags = steps[0].tags?.split(' ') ?? [];
    const unknown = tags.find((tag) => !TAGS.includes(tag));
    if (unknown !== undefined) throw new Error(`${file} has the unknown tag "${unknown}". Use ${TAGS.join(', ')}.`);
    return { name: path.basename(file, '.txt'), tags, steps };
  });
}

/** Returns the scenarios that this run plays, each with those of the `modes` in which it does. */
export function selectScenarios(scenarios, modes, { isOtherJavac = false } = {}) {
  const isInCi = (scenario, mode) => tagsForCi(mode, isOtherJavac).every((tag) => scenario.tags.includes(tag));
  for (const mode of modes) {
    if (!scenarios.some((scenario) => isInCi(scenario, mode)))
      throw new Error(`No scenario is tagged ${tagsForCi(mode, isOtherJavac).join(' and ')}.`);
  }
  return scenarios
    .map((scenario) => ({ ...scenario, modes: modes.filter((mode) => isSelected(isInCi(scenario, mode))) }))
    .filter((scenario) => scenario.modes.length > 0);
}

/** Returns the tags that a scenario needs for CI to play it in this mode: one for each way in which that is a repeat. */
function tagsForCi(mode, isOtherJavac) {
  const tags = nameOf(mode) === 'resident' ? [] : [nameOf(mode)];
  if (isOtherJavac) tags.push('other-javacs');
  else if (isSecondJdk) tags.push('second-jdk');
  return tags;
}

/** The keys of the header become those of the first step. */
function parseSteps(text) {
  const keys = (lines) => Object.fromEntries([...lines.matchAll(/^([a-z ]+): (.*)$/gm)].map((match) => match.slice(1)));
  const pairs = (list) => list.flatMap((item, index) => (index % 2 ? [] : [[item, list[index + 1]]]));
  const [header, ...rest] = text.split(/^== (.*) ==\n/m);
  return pairs(rest).map(([title, body], index) => {
    const [settings, ...files] = body.split(/^-- (.*) --\n/m);
    const written = Object.fromEntries(pairs(files).map(([file, contents]) => [file, `${contents.trimEnd()}\n`]));
    return { ...(index === 0 && keys(header)), ...keys(settings), title, files: written };
  });
}

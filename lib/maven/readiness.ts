import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sourceFileOf } from '../formats/source-file.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { unique } from '../system/paths.js';
import { exists, isFile } from '../system/stat.js';
import { findBelow } from '../system/walk.js';
import type { OtherStep } from './other-steps.js';
import { commandFor } from './program.js';
import type { Part, Unit } from './units.js';

/** Throws if something that only Maven can do has clearly not been done. A build without it would differ from Maven's. */
export function checkOtherSteps(unit: Unit, top: string, config: Config): void {
  const { project, plan, execution, scope } = unit;
  if (execution.compilerId !== 'javac' && !config.rawOptions.has('compiler')) {
    const command = commandFor(scope === 'test' ? 'test-compile' : 'compile', top, config);
    throw new BuildError(
      `${project.pom} compiles with "${execution.compilerId}", which only Maven can run: ${command}\n` +
        'If javac can compile these sources too, set "compiler" to "modern".',
    );
  }
  const pending = config.rawOptions.has('srcdir') ? [] : plan.otherSteps.filter((step) => isPending(step, unit));
  if (pending.length > 0) {
    throw new BuildError(
      `${project.pom} needs the output of ${namesOf(pending)}, which has not run, and this plugin runs no Maven plugin.\n` +
        `Run this first: ${commandFor(lastPhase(pending), top, config)}`,
    );
  }
}

/** For a failed compile: whether a generator has run since its input changed cannot be known. */
export function adviceOnOtherSteps({ project, plan }: Unit, top: string, config: Config): string | undefined {
  if (plan.otherSteps.length === 0) return undefined;
  const command = commandFor(lastPhase(plan.otherSteps), top, config);
  return `If what is missing comes from ${namesOf(plan.otherSteps)} in ${project.pom}, run this first: ${command}`;
}

/** Throws if a part that the unit uses has sources, but no classes yet. */
export function checkBuilt(unit: Unit, used: readonly Part[], top: string, config: Config): void {
  // The classes may have gone to a folder of the user's choice.
  if (config.specified.has('classpath') || config.specified.has('modulepath')) return;
  const unbuilt = used.find(({ project, scope }) => {
    const { classes, roots, plan } = project.sets[scope];
    const isCompiled = plan.value?.executions.length !== 0;
    return isCompiled && !holds(classes, '.class') && roots.some((root) => holds(root, '.java'));
  });
  if (!unbuilt) return;
  const isOwn = unbuilt.project === unit.project;
  const pom = path.relative(config.basedir, isOwn ? unit.project.pom : top).replaceAll(path.sep, '/');
  const what = `${unbuilt.scope === 'test' ? 'test' : 'main'} classes${isOwn ? '' : ` of the module "${unbuilt.project.name}"`}`;
  throw new BuildError(
    `"${unit.project.name}" needs the ${what}, but ${unbuilt.project.sets[unbuilt.scope].classes} has none.\n` +
      `Build those in an earlier task, or build everything in order with compile({ pom: '${pom}'${unit.scope === 'test' ? ", scope: 'test'" : ''} }).`,
  );
}

/** A generator with nothing to read may write nothing, so it counts only when it has input. */
function isPending({ language, inputs, outputs }: OtherStep, { execution }: Unit): boolean {
  if (language === undefined) {
    const hasInput = (input: string): boolean => isFile(input) || holds(input, '');
    return outputs.length > 0 && !outputs.some(exists) && inputs.some(hasInput);
  }
  const isItsClass = (file: string): boolean =>
    file.endsWith('.class') && (sourceFileOf(readFileSync(file))?.endsWith(language) ?? false);
  return inputs.some((input) => holds(input, language)) && findBelow(execution.destdir, isItsClass) === undefined;
}

const holds = (folder: string, ending: string): boolean =>
  findBelow(folder, (file) => file.endsWith(ending)) !== undefined;

const namesOf = (steps: readonly OtherStep[]): string => unique(steps.map(({ plugin }) => plugin)).join(' and ');

/** Another language's compiler may need a sibling's classes, which Maven offers only from the phase "compile" on. */
function lastPhase(steps: readonly OtherStep[]): string {
  const phase = steps.at(-1)?.phase ?? 'compile';
  return steps.some(({ language }) => language) ? (phase.includes('test') ? 'test-compile' : 'compile') : phase;
}

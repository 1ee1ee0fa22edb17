import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sourceFileOf } from '../formats/source-file.js';
import type { BuildTool } from '../model/build-tool.js';
import type { Project, SourceSet, Unit } from '../model/project.js';
import type { StreamedFile } from '../model/source.js';
import type { Step } from '../model/steps.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { isInside, unique } from '../system/paths.js';
import { findBelow } from '../system/walk.js';

// These checks stop a unit's build when its result would differ from the tool's, and say what to do.

/** Throws if the unit needs another compiler, in javac's place or for another language. Only the tool can run those. */
export function checkSteps(unit: Unit, project: Project, tool: BuildTool, user: Config): void {
  const { subproject, scope, steps } = unit.sourceSet;
  if (unit.otherCompiler !== undefined && !user.rawOptions.has('compiler')) {
    throw new BuildError(
      `${subproject.buildFile} compiles with "${unit.otherCompiler}", which only ${tool.name} can run: ${tool.commandToCompile(scope)}\n` +
        'If javac can compile these sources too, set "compiler" to "modern".',
    );
  }
  const due = user.rawOptions.has('srcdir') ? [] : steps.filter((step) => isDue(step, unit));
  if (due.length > 0) {
    throw new BuildError(
      `${subproject.buildFile} needs the output of ${namesOf(due)}, which has not run, and only ${tool.name} can run that.\n` +
        `Run this first: ${tool.commandToRun(due, unit.sourceSet, project)}`,
    );
  }
}

/** Returns advice for an error about a missing name, which may come from a step that we do not run. */
export function adviceOnSteps(
  sourceSet: SourceSet,
  project: Project,
  tool: BuildTool,
  user: Config,
): string | undefined {
  const { buildFile } = sourceSet.subproject;
  const steps = sourceSet.steps.filter(
    ({ kind, inputs }) => !(user.prepare && kind === 'generator' && inputs.length > 0),
  );
  if (steps.length === 0) return undefined;
  const command = tool.commandToRun(steps, sourceSet, project);
  return `If what is missing comes from ${namesOf(steps)} in ${buildFile}, run this first: ${command}`;
}

/** Throws if a stream has a source of the other scope. A test that is compiled as a main source would be shipped. */
export function checkScope({ sourceSet, options }: Unit, project: Project, streamed: readonly StreamedFile[]): void {
  const { subproject, scope } = sourceSet;
  const other = project.sourceSets.find(
    (set) => set.subproject === subproject && set.scope !== scope && set.name === undefined,
  );
  const isIn = (file: string, roots: readonly string[]): boolean => roots.some((root) => isInside(file, root));
  const stray = other && streamed.find((file) => isIn(file.path, other.roots) && !isIn(file.path, options.srcdir));
  if (!stray) return;
  throw new BuildError(
    `${stray.path} is a ${kindOf(other)} source of ${path.basename(subproject.buildFile)}, but "scope" is "${scope}". ` +
      `Leave it out of this stream, and give it one with scope: '${other.scope}'.`,
  );
}

/** Throws if a prerequisite of the unit has sources, but no classes yet. Those in `skipped` are not checked. */
export function checkPrerequisites(
  unit: Unit,
  project: Project,
  tool: BuildTool,
  user: Config,
  skipped: readonly SourceSet[],
): void {
  // The classes may have gone to a folder of the user's choice.
  if (user.specified.has('classpath') || user.specified.has('modulepath')) return;
  const isUnbuilt = (set: SourceSet): boolean =>
    (set.failure !== undefined || project.units.some(({ sourceSet }) => sourceSet === set)) &&
    !holds(set.classes, '.class') &&
    set.roots.some((root) => holds(root, '.java'));
  const unbuilt = unit.prerequisites.find((set) => !skipped.includes(set) && isUnbuilt(set));
  if (!unbuilt) return;

  const { subproject, scope } = unit.sourceSet;
  const isOwn = unbuilt.subproject === subproject;
  const owner = isOwn ? '' : ` of the module "${unbuilt.subproject.name}"`;
  const buildFile = path.relative(user.basedir, isOwn ? subproject.buildFile : tool.rootBuildFile) || '.';
  const options = `${tool.option}: '${buildFile.replaceAll(path.sep, '/')}'${scope === 'test' ? ", scope: 'test'" : ''}`;
  throw new BuildError(
    `"${subproject.name}" needs the ${kindOf(unbuilt)} classes${owner}, but ${unbuilt.classes} has none.\n` +
      `Build those in an earlier task, or build everything in order with compile({ ${options} }).`,
  );
}

/** Whether a step compiles another language, has sources, and has clearly never run. */
function isDue({ language, inputs, outputs }: Step, { options }: Unit): boolean {
  if (language === undefined) return false;
  const isItsClass = (file: string): boolean =>
    file.endsWith('.class') && (sourceFileOf(readFileSync(file))?.endsWith(language) ?? false);
  const hasRun = (): boolean => [...outputs, options.destdir].some((folder) => findBelow(folder, isItsClass));
  return inputs.some((input) => holds(input, language)) && !hasRun();
}

/** Whether any file below a folder has this ending. */
const holds = (folder: string, ending: string): boolean =>
  findBelow(folder, (file) => file.endsWith(ending)) !== undefined;

const namesOf = (steps: readonly Step[]): string => unique(steps.map(({ name }) => name)).join(' and ');

const kindOf = ({ scope, name }: SourceSet): string => name ?? (scope === 'test' ? 'test' : 'main');

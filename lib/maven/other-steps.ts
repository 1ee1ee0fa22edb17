import path from 'node:path';
import type { Scope } from '../model/project.js';
import { GENERATED_FOLDER, type Step, type StepIdentity } from '../model/steps.js';
import { keyOf } from '../system/hash.js';
import { isInside, unique } from '../system/paths.js';
import { isOn, textOf, type MojoExecution, type ProjectReport } from './report.js';
import { foldersOf } from './step-folders.js';

/** A step as it is stored. */
export interface MavenStep extends Step {
  /** False when its parameters say that it adds no source root, as a copy of the sources for Javadoc does not. */
  readonly mayAddRoots: boolean;
}

/** A mojo, with its place in the project's whole plan. */
export type PlannedMojo = MojoExecution & { readonly position: number };

/** A source set, and what else is known of its project. */
interface StepContext {
  readonly scope: Scope;
  readonly project: ProjectReport;
  /** The roots that build-helper adds. */
  readonly addedRoots: readonly string[];
  readonly topFolder: string;
}

/** The plugins that compile other languages, with the ending of their sources. */
const LANGUAGES: Readonly<Record<string, string>> = {
  'kotlin-maven-plugin': '.kt',
  'scala-maven-plugin': '.scala',
  'gmavenplus-plugin': '.groovy',
  'aspectj-maven-plugin': '.aj',
};

/** Matches the plugins that often run in the phases for generating sources, but generate none. */
const NON_GENERATORS =
  /^(maven-(compiler|enforcer|resources|remote-resources|checkstyle|pmd|toolchains|clean)|(build-helper|frontend|jacoco|spotless|formatter|impsort|license|properties|buildnumber|flatten|spring-javaformat|spring-boot)-maven)-plugin$|^git-commit-id/;
/** Matches a plugin and goal that run the user's own commands, whose inputs cannot be known. */
const SCRIPT = /^(exec-maven-plugin:|maven-antrun-plugin:|(gmavenplus-plugin|groovy-maven-plugin):execute)/;
/** Matches the programs that build a front end. */
const FRONT_END_TOOL = /(^|[\\/])(npm|npx|yarn|pnpm|bun|gulp|ng|vite|webpack)(\.cmd|\.exe)?$/;
/** Matches the goals whose names show that they generate sources. */
const GENERATING_GOAL = /generat|codegen|compile|xjc|wsdl|wsimport|schema|filter.*sources/i;
/** Matches a plugin and goal that only set properties, choose a toolchain, or add folders. */
const SETTING =
  /^(build-helper-maven-plugin:(?!remove|attach|reserve)|properties-maven-plugin:(read|set)|maven-toolchains-plugin:|maven-dependency-plugin:properties)/;

const goalOf = ({ plugin, goal }: MojoExecution): string => `${plugin}:${goal}`;

/** Returns what every kind of step has. */
export function identityOf({ plugin, fullGoal, position }: PlannedMojo): StepIdentity {
  return { name: plugin, id: fullGoal, position };
}

/** Returns the mojos that only give values to later ones. */
export const settingMojos = (mojos: readonly PlannedMojo[]): PlannedMojo[] =>
  mojos.filter((mojo) => SETTING.test(goalOf(mojo)));

/**
 * Returns the steps among a scope's mojos. Nothing declares a mojo to be a generator, so generators are recognised by
 * their phase, their goal and their parameters.
 */
export function otherStepsOf(mojos: readonly PlannedMojo[], context: StepContext): MavenStep[] {
  const phases = context.scope === 'test' ? /^(generate|process)-test-sources$/ : /^(generate|process)-sources$/;
  const candidates = mojos.flatMap((mojo) => stepOf(mojo, context) ?? []);
  const isInPhase = ({ target }: Step): boolean => phases.test(target);
  // A step in another phase counts if it plainly writes sources, or what a generator reads.
  const servesSources = ({ outputs }: Step): boolean =>
    outputs.some(
      (output) =>
        /generated-(test-)?sources/.test(path.relative(context.project.folder, output)) ||
        candidates.some((later) => isInPhase(later) && later.inputs.some((input) => isInside(input, output))),
    );
  // So does an earlier script, if the pom has a root for generated sources that nothing else would fill.
  const needsFilling =
    hasRootToFill(context) && !candidates.some((step) => isInPhase(step) && step.kind === 'generator');
  const mayFillRoot = ({ id, target }: Step): boolean =>
    needsFilling && target !== 'compile' && mojos.some((mojo) => mojo.fullGoal === id && SCRIPT.test(goalOf(mojo)));
  return candidates.filter(
    (step) => step.kind === 'compiler' || isInPhase(step) || servesSources(step) || mayFillRoot(step),
  );
}

function stepOf(mojo: PlannedMojo, context: StepContext): MavenStep | undefined {
  const { plugin, phase, goal, parameters, pluginDependencies } = mojo;
  const { scope, project, topFolder } = context;
  const isUnpacking = plugin === 'maven-dependency-plugin' && goal.startsWith('unpack');
  if (isOn(mojo, 'skip') || NON_GENERATORS.test(plugin) || (plugin === 'maven-dependency-plugin' && !isUnpacking))
    return undefined;
  const addsNoRoot = parameters.children.some(
    ({ name, text }) => /^add(?!Test).*(Source|Output)/.test(name) && text === 'false',
  );
  const common = {
    ...identityOf(mojo),
    target: phase,
    settings: keyOf([parameters, mojo.configurationHash, pluginDependencies]),
    mayAddRoots: !isUnpacking && !(addsNoRoot && scope === 'compile'),
  };
  if (SCRIPT.test(goalOf(mojo))) return { ...common, ...scriptOf(mojo, context) };
  const language = goal === 'kapt' ? undefined : LANGUAGES[plugin];
  if (language === undefined) {
    const folders = foldersOf(mojo, project, topFolder);
    const generates = folders.outputs.length > 0 || GENERATING_GOAL.test(goal);
    // What Kotlin's kapt reads is all sources, and it needs that language's compiler after it.
    return { ...common, ...folders, kind: generates && goal !== 'kapt' ? 'generator' : 'unknown' };
  }
  if (!/compile/i.test(goal)) return undefined;
  const parents = (scope === 'test' ? project.testRoots : project.roots).map((root) => path.dirname(root));
  // src/main holds src/main/kotlin, but src would hold the tests too.
  const inputs = parents.filter((parent) => /^(main|test)$/.test(path.basename(parent)));
  return { ...common, kind: 'compiler', inputs, outputs: [], workFolders: [], language };
}

/** A script can generate sources only into roots that the pom names. A front end's tool needs such a root to count. */
function scriptOf(
  mojo: MojoExecution,
  context: StepContext,
): Pick<MavenStep, 'kind' | 'inputs' | 'outputs' | 'workFolders' | 'mayAddRoots'> {
  const ownRoot = textOf(mojo, context.scope === 'test' ? 'testSourceRoot' : 'sourceRoot');
  const outputs = ownRoot === undefined ? [] : [path.resolve(context.project.folder, ownRoot)];
  const isFrontEnd =
    FRONT_END_TOOL.test(textOf(mojo, 'executable') ?? '') && outputs.length === 0 && !hasRootToFill(context);
  return {
    kind: isFrontEnd ? 'unknown' : 'generator',
    inputs: [],
    outputs,
    workFolders: [...outputs, ...rootsOf(context)],
    mayAddRoots: outputs.length > 0,
  };
}

/** Returns the roots that the pom names for a source set. */
const rootsOf = ({ scope, project, addedRoots }: StepContext): string[] =>
  unique([...(scope === 'test' ? project.testRoots : project.roots), ...addedRoots]);

/** Whether the pom names a root that, by its place or its name, is for generated sources. */
function hasRootToFill(context: StepContext): boolean {
  const { folder, target } = context.project;
  return rootsOf(context).some((root) => isInside(root, target) || GENERATED_FOLDER.test(path.relative(folder, root)));
}

import path from 'node:path';
import { isInside, unique } from '../system/paths.js';
import { isOn, textOf, type Parameter, type ProjectReport, type MojoExecution } from './report.js';

/** A goal that makes sources or classes that Java code may need. Only Maven can run it. */
export interface OtherStep {
  /** The plugin's artifact id. */
  readonly plugin: string;
  readonly phase: string;
  /** The files and folders that it reads, as far as its parameters show. */
  readonly inputs: readonly string[];
  /** The folders that it generates sources into, as far as its parameters show. */
  readonly outputs: readonly string[];
  /** Set for a compiler: the ending of its sources. */
  readonly language?: string;
}

const LANGUAGES: Readonly<Record<string, string>> = {
  'kotlin-maven-plugin': '.kt',
  'scala-maven-plugin': '.scala',
  'gmavenplus-plugin': '.groovy',
  'aspectj-maven-plugin': '.aj',
};

/** These often run while sources are generated, and generate none. */
const BYSTANDERS =
  /^(maven-(compiler|enforcer|resources|remote-resources|checkstyle|toolchains|clean)|(build-helper|frontend|jacoco|spotless|formatter|license|properties|buildnumber|flatten|spring-javaformat|spring-boot)-maven)-plugin$|^git-commit-id/;

/** These choose their folder below generated-sources in code, unless "output" is set. */
const UNDECLARED_OUTPUTS: Readonly<Record<string, string>> = {
  'openapi-generator-maven-plugin': 'openapi',
  'swagger-codegen-maven-plugin': 'swagger',
};

const OUTPUT_NAME = /out|dest|target|generate|^sourceRoot$|^directory$/i;
const INPUT_NAME = /source|input|schema|spec|proto|grammar|xsd|wsdl/i;

/** Generators have no mark of their own, so they are known by their phase and by the names of their parameters. */
export function otherStepsOf(
  steps: readonly MojoExecution[],
  scope: 'compile' | 'test',
  project: ProjectReport,
): OtherStep[] {
  const phases = scope === 'test' ? /^(generate|process)-test-sources$/ : /^(generate|process)-sources$/;
  return steps.flatMap((step): OtherStep[] => {
    const { plugin, phase, goal } = step;
    const language = LANGUAGES[plugin];
    if (isOn(step, 'skip') || BYSTANDERS.test(plugin)) return [];
    if (language === undefined || goal === 'kapt')
      return phases.test(phase) ? [{ plugin, phase, ...foldersOf(step, project) }] : [];
    if (!/compile/i.test(goal)) return [];
    const parents = (scope === 'test' ? project.testRoots : project.roots).map((root) => path.dirname(root));
    // src/main holds src/main/kotlin, but src would hold the tests too.
    const inputs = parents.filter((parent) => /^(main|test)$/.test(path.basename(parent)));
    return [{ plugin, phase, inputs, outputs: [], language }];
  });
}

function foldersOf(step: MojoExecution, project: ProjectReport): Pick<OtherStep, 'inputs' | 'outputs'> {
  const { folder, target, roots, testRoots } = project;
  const paths = leavesOf(step.parameters, [])
    .filter(({ text }) => /^[^\n]*[\\/][^\n]*$/.test(text) && !/^\w\w+:/.test(text))
    .map(({ names, text }) => ({ names, file: path.resolve(folder, text) }))
    // A plugin that is told of the whole project, or of its Java sources, reveals nothing by that.
    .filter(({ file }) => ![folder, target, ...roots, ...testRoots].some((each) => isInside(each, file)));
  const named = (pattern: RegExp): string[] =>
    unique(paths.filter(({ names }) => names.some((name) => pattern.test(name))).map(({ file }) => file));
  const outputs = named(OUTPUT_NAME).filter(
    (file) => path.extname(file) === '' && /(^|[\\/])gen(erated[^\\/]*)?([\\/]|$)/.test(path.relative(folder, file)),
  );
  const undeclared = textOf(step, 'output') === undefined ? UNDECLARED_OUTPUTS[step.plugin] : undefined;
  if (undeclared)
    outputs.push(
      path.join(target, step.phase.includes('test') ? 'generated-test-sources' : 'generated-sources', undeclared),
    );
  return { outputs, inputs: named(INPUT_NAME).filter((file) => !isInside(file, target) && !outputs.includes(file)) };
}

const leavesOf = (
  { text, children }: Parameter,
  names: readonly string[],
): { names: readonly string[]; text: string }[] =>
  children.length === 0 ? [{ names, text }] : children.flatMap((child) => leavesOf(child, [...names, child.name]));

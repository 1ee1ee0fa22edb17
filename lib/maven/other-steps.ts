import path from 'node:path';
import type { Scope } from '../model/project.js';
import { isInside, unique } from '../system/paths.js';
import { isOn, textOf, type Parameter, type ProjectReport, type MojoExecution } from './report.js';

/** A generator, or another language's compiler, whose output Java code may need. Only Maven can run it. */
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

/** The plugins that compile other languages, with the ending of their sources. */
const LANGUAGES: Readonly<Record<string, string>> = {
  'kotlin-maven-plugin': '.kt',
  'scala-maven-plugin': '.scala',
  'gmavenplus-plugin': '.groovy',
  'aspectj-maven-plugin': '.aj',
};

/** Matches the plugins that often run in the phases for generating sources, but generate none. */
const NON_GENERATORS =
  /^(maven-(compiler|enforcer|resources|remote-resources|checkstyle|toolchains|clean)|(build-helper|frontend|jacoco|spotless|formatter|license|properties|buildnumber|flatten|spring-javaformat|spring-boot)-maven)-plugin$|^git-commit-id/;

/** The generators that choose a folder below generated-sources in code unless "output" is set, with its name. */
const UNDECLARED_OUTPUTS: Readonly<Record<string, string>> = {
  'openapi-generator-maven-plugin': 'openapi',
  'swagger-codegen-maven-plugin': 'swagger',
};

/** Matches the name of a parameter that may say where a generator writes. */
const OUTPUT_NAME = /out|dest|target|generate|^sourceRoot$|^directory$/i;
/** Matches the name of a parameter that may say what a generator reads. */
const INPUT_NAME = /source|input|schema|spec|proto|grammar|xsd|wsdl/i;
/** Matches a path through a folder that is named "gen", or whose name starts with "generated". */
const GENERATED_FOLDER = /(^|[\\/])gen(erated[^\\/]*)?([\\/]|$)/;

/**
 * Returns the steps among a scope's mojos. Nothing declares a mojo to be a generator, so generators are recognised by
 * their phase and by the names of their parameters.
 */
export function otherStepsOf(mojos: readonly MojoExecution[], scope: Scope, project: ProjectReport): OtherStep[] {
  const phases = scope === 'test' ? /^(generate|process)-test-sources$/ : /^(generate|process)-sources$/;
  return mojos.flatMap((mojo): OtherStep[] => {
    const { plugin, phase, goal } = mojo;
    const language = LANGUAGES[plugin];
    if (isOn(mojo, 'skip') || NON_GENERATORS.test(plugin)) return [];
    if (language === undefined || goal === 'kapt')
      return phases.test(phase) ? [{ plugin, phase, ...foldersOf(mojo, project) }] : [];
    if (!/compile/i.test(goal)) return [];
    const parents = (scope === 'test' ? project.testRoots : project.roots).map((root) => path.dirname(root));
    // src/main holds src/main/kotlin, but src would hold the tests too.
    const inputs = parents.filter((parent) => /^(main|test)$/.test(path.basename(parent)));
    return [{ plugin, phase, inputs, outputs: [], language }];
  });
}

/** Guesses from a generator's parameters what it reads and where it writes. */
function foldersOf(mojo: MojoExecution, project: ProjectReport): Pick<OtherStep, 'inputs' | 'outputs'> {
  const { folder, target, roots, testRoots } = project;
  const paths = leavesOf(mojo.parameters, [])
    // A path is one line with a slash in it, and is no URL.
    .filter(({ text }) => /^[^\n]*[\\/][^\n]*$/.test(text) && !/^\w\w+:/.test(text))
    .map(({ names, text }) => ({ names, file: path.resolve(folder, text) }))
    // A plugin that is told of the whole project, or of its Java sources, reveals nothing by that.
    .filter(({ file }) => ![folder, target, ...roots, ...testRoots].some((projectPath) => isInside(projectPath, file)));
  const pathsNamed = (pattern: RegExp): string[] =>
    unique(paths.filter(({ names }) => names.some((name) => pattern.test(name))).map(({ file }) => file));
  const outputs = pathsNamed(OUTPUT_NAME).filter(
    (file) => path.extname(file) === '' && GENERATED_FOLDER.test(path.relative(folder, file)),
  );
  const undeclared = textOf(mojo, 'output') === undefined ? UNDECLARED_OUTPUTS[mojo.plugin] : undefined;
  const generated = mojo.phase.includes('test') ? 'generated-test-sources' : 'generated-sources';
  if (undeclared) outputs.push(path.join(target, generated, undeclared));
  const inputs = pathsNamed(INPUT_NAME).filter((file) => !isInside(file, target) && !outputs.includes(file));
  return { outputs, inputs };
}

/** Returns the text of each innermost element of a parameter, with the names of the elements that lead to it. */
function leavesOf({ text, children }: Parameter, names: string[]): { names: string[]; text: string }[] {
  if (children.length === 0) return [{ names, text }];
  return children.flatMap((child) => leavesOf(child, [...names, child.name]));
}

import path from 'node:path';
import type { Resolved, Scope } from '../model/project.js';
import { executionOf, isCompilerMojo, type CompilerExecution } from './execution.js';
import { otherStepsOf, type OtherStep } from './other-steps.js';
import { isOn, listOf, type JavaModule, type ProjectReport, type MavenReport, type MojoExecution } from './report.js';

/** What Maven said about the projects that it builds together. */
export interface Reactor {
  /** The projects, in Maven's order. */
  readonly projects: readonly MavenProject[];
  /** The module that each jar can be, by the jar's path. */
  readonly jarModules: Readonly<Record<string, JavaModule>>;
  /** The version of the JDK on which Maven was run. */
  readonly jdkVersion: number;
}

/** The project that one pom describes. */
export interface MavenProject extends Pick<
  ProjectReport,
  'pom' | 'name' | 'folder' | 'modules' | 'isSelected' | 'hasClasses' | 'resources'
> {
  readonly sets: Readonly<Record<Scope, MavenSourceSet>>;
  /** The dependencies in each scope, without the project's own classes. */
  readonly classpaths: Readonly<Record<Scope | 'runtime', Resolved<readonly string[]>>>;
}

/** A project's main or test sources. */
interface MavenSourceSet {
  /** The pom's own source folders. */
  readonly roots: readonly string[];
  /** The folder for its classes. */
  readonly classes: string;
  /** The folder below which generators write by convention. */
  readonly generated: string;
  readonly plan: Resolved<BuildPlan>;
}

/** What Maven would do to compile a source set. */
export interface BuildPlan {
  /** The folders that build-helper adds. */
  readonly addedRoots: readonly string[];
  readonly executions: readonly CompilerExecution[];
  readonly otherSteps: readonly OtherStep[];
}

/** This stands in for a part of the report that the extension left out. */
const NOT_ASKED = { failure: 'Maven was not asked about it.' };

/** The goal of build-helper that adds source roots to each scope, and the parameter that skips it. */
const ADD_SOURCE_GOALS = {
  compile: { goal: 'add-source', skip: 'skipAddSource' },
  test: { goal: 'add-test-source', skip: 'skipAddTestSource' },
};

/** Reduces Maven's report to what builds need. The result is stored, so it must hold no other plugin parameters. */
export function reactorOf({ projects, jarModules, jvmArguments }: MavenReport, jdkVersion: number): Reactor {
  return { projects: projects.map((project) => projectOf(project, jvmArguments)), jarModules, jdkVersion };
}

function projectOf(report: ProjectReport, jvmArguments: readonly string[]): MavenProject {
  const { pom, name, folder, modules, isSelected, hasClasses, resources, target } = report;
  const plan = (scope: Scope, reported: ProjectReport['steps']): Resolved<BuildPlan> => {
    const { value: mojos, failure }: Resolved<readonly MojoExecution[]> = reported ?? NOT_ASKED;
    if (mojos === undefined) return { failure };
    const addedRoots = mojos.flatMap((mojo) => rootsAddedBy(mojo, scope)).map((root) => path.resolve(folder, root));
    const compilers = mojos.filter((mojo) => isCompilerMojo(mojo, scope));
    const executions = compilers.map((mojo) => executionOf(mojo, report, jvmArguments));
    return { value: { addedRoots, executions, otherSteps: otherStepsOf(mojos, scope, report) } };
  };
  // build-helper is often told to add test folders in a phase for main ones.
  const testMojos = report.testSteps?.value && {
    value: [...(report.steps?.value ?? []).filter(isBuildHelper), ...report.testSteps.value],
  };
  return {
    pom,
    name,
    folder,
    modules,
    isSelected,
    hasClasses,
    resources,
    sets: {
      compile: {
        roots: report.roots,
        classes: report.classes,
        generated: path.join(target, 'generated-sources'),
        plan: plan('compile', report.steps),
      },
      test: {
        roots: report.testRoots,
        classes: report.testClasses,
        generated: path.join(target, 'generated-test-sources'),
        plan: plan('test', testMojos ?? report.testSteps),
      },
    },
    classpaths: {
      compile: report.classpath ?? NOT_ASKED,
      runtime: report.runtimeClasspath ?? NOT_ASKED,
      test: report.testClasspath ?? NOT_ASKED,
    },
  };
}

const isBuildHelper = ({ plugin }: MojoExecution): boolean => plugin === 'build-helper-maven-plugin';

/** Returns the source roots that a mojo adds to a scope, if it is build-helper's. */
function rootsAddedBy(mojo: MojoExecution, scope: Scope): string[] {
  const { goal, skip } = ADD_SOURCE_GOALS[scope];
  return isBuildHelper(mojo) && mojo.goal === goal && !isOn(mojo, skip) ? listOf(mojo, 'sources') : [];
}

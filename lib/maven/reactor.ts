import path from 'node:path';
import type { Resolved, Scope } from '../model/project.js';
import { executionOf, isCompilerStep, type CompilerExecution } from './execution.js';
import { otherStepsOf, type OtherStep } from './other-steps.js';
import { isOn, listOf, type JavaModule, type ProjectReport, type MavenReport, type MojoExecution } from './report.js';

/** What Maven said about the projects that it builds together. */
export interface Reactor {
  /** In Maven's order. */
  readonly projects: readonly MavenProject[];
  readonly jarModules: Readonly<Record<string, JavaModule>>;
  /** That of the JDK that Maven was given. */
  readonly jdkVersion: number;
}

/** One pom. */
export interface MavenProject extends Pick<
  ProjectReport,
  'pom' | 'name' | 'folder' | 'modules' | 'isSelected' | 'hasClasses' | 'resources'
> {
  readonly sets: Readonly<Record<Scope, MavenSourceSet>>;
  /** The dependencies in each scope, without the project's own classes. */
  readonly classpaths: Readonly<Record<Scope | 'runtime', Resolved<readonly string[]>>>;
}

/** A project's main or test sources. */
export interface MavenSourceSet {
  /** The pom's own source folders. */
  readonly roots: readonly string[];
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

const NOT_ASKED = { failure: 'Maven was not asked about it.' };

export function reactorOf({ projects, jarModules, jvmArguments }: MavenReport, jdkVersion: number): Reactor {
  return { projects: projects.map((project) => projectOf(project, jvmArguments)), jarModules, jdkVersion };
}

function projectOf(report: ProjectReport, jvmArguments: readonly string[]): MavenProject {
  const { pom, name, folder, modules, isSelected, hasClasses, resources, target } = report;
  const plan = (
    scope: Scope,
    { value: steps, failure }: Resolved<readonly MojoExecution[]> = NOT_ASKED,
  ): Resolved<BuildPlan> =>
    steps === undefined
      ? { failure }
      : {
          value: {
            addedRoots: steps.flatMap((step) => rootsAddedBy(step, scope)).map((root) => path.resolve(folder, root)),
            executions: steps
              .filter((step) => isCompilerStep(step, scope))
              .map((step) => executionOf(step, report, jvmArguments)),
            otherSteps: otherStepsOf(steps, scope, report),
          },
        };
  // build-helper is often told to add test folders in a phase for main ones.
  const testSteps = report.testSteps?.value && {
    value: [...(report.steps?.value ?? []).filter(isBuildHelper), ...report.testSteps.value],
  };
  return {
    ...{ pom, name, folder, modules, isSelected, hasClasses, resources },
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
        plan: plan('test', testSteps ?? report.testSteps),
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

function rootsAddedBy(step: MojoExecution, scope: Scope): string[] {
  const [goal, skip] = scope === 'test' ? ['add-test-source', 'skipAddTestSource'] : ['add-source', 'skipAddSource'];
  return isBuildHelper(step) && step.goal === goal && !isOn(step, skip) ? listOf(step, 'sources') : [];
}

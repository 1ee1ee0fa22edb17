import path from 'node:path';
import type { Resolved, Scope } from '../model/project.js';
import type { StepIdentity } from '../model/steps.js';
import { executionOf, isCompilerMojo, type CompilerExecution } from './execution.js';
import type { MavenJvm } from './javac-arguments.js';
import { whyUnsupported } from './known-parameters.js';
import { identityOf, otherStepsOf, settingMojos, type MavenStep } from './other-steps.js';
import { isOn, listOf, type JavaModule, type ProjectReport, type MavenReport, type MojoExecution } from './report.js';
import { resourceStepsOf, type MavenResourceStep } from './resources.js';

/** What Maven said about the projects that it builds together. */
export interface Reactor {
  /** The projects, in Maven's order. */
  readonly projects: readonly MavenProject[];
  /** The module that each jar can be, by the jar's path. */
  readonly jarModules: Readonly<Record<string, JavaModule>>;
  /** The words with which an expression can call a getter of a project. */
  readonly getterNames: readonly string[];
  /** The version of the JDK on which Maven was run. */
  readonly jdkVersion: number;
}

/** The project that one pom describes. */
export interface MavenProject extends Pick<
  ProjectReport,
  'pom' | 'name' | 'folder' | 'modules' | 'isSelected' | 'hasClasses' | 'mainClass' | 'target' | 'propertyNames'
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
  readonly executions: readonly PlannedExecution[];
  readonly steps: readonly MavenStep[];
  readonly resourceSteps: readonly MavenResourceStep[];
  readonly settingSteps: readonly StepIdentity[];
}

/** An execution of the compiler plugin, in its source set's plan. */
export interface PlannedExecution extends CompilerExecution {
  /** Set when it compiles the main sources in a phase after "compile", which `mvn compile` does not reach. */
  readonly isOnlyForTests: boolean;
}

/** This stands in for a part of the report that the extension left out. */
const NOT_ASKED = { failure: 'Maven was not asked about it.' };

/** The goal of build-helper that adds source roots to each scope, and the parameter that skips it. */
const ADD_SOURCE_GOALS = {
  compile: { goal: 'add-source', skip: 'skipAddSource' },
  test: { goal: 'add-test-source', skip: 'skipAddTestSource' },
};

/** Reduces Maven's report to what builds need. The result is stored, so it must hold no other plugin parameters. */
export function reactorOf(report: MavenReport, jdkVersion: number, workingFolder: string): Reactor {
  const { projects, jarModules, jvmArguments, getterNames } = report;
  const jvm = { args: jvmArguments, workingFolder };
  return { projects: projects.map((project) => projectOf(project, jvm)), jarModules, getterNames, jdkVersion };
}

function projectOf(report: ProjectReport, jvm: MavenJvm): MavenProject {
  const { pom, name, folder, modules, isSelected, hasClasses, mainClass, propertyNames, target } = report;
  return {
    pom,
    name,
    folder,
    target,
    modules,
    isSelected,
    hasClasses,
    mainClass: mainClass || undefined,
    propertyNames,
    sets: {
      compile: {
        roots: report.roots,
        classes: report.classes,
        generated: path.join(target, 'generated-sources'),
        plan: planOf('compile', report, jvm),
      },
      test: {
        roots: report.testRoots,
        classes: report.testClasses,
        generated: path.join(target, 'generated-test-sources'),
        plan: planOf('test', report, jvm),
      },
    },
    classpaths: {
      compile: report.classpath ?? NOT_ASKED,
      runtime: report.runtimeClasspath ?? NOT_ASKED,
      test: report.testClasspath ?? NOT_ASKED,
    },
  };
}

function planOf(scope: Scope, project: ProjectReport, jvm: MavenJvm): Resolved<BuildPlan> {
  const { value, failure }: Resolved<unknown> = (scope === 'test' ? project.testSteps : project.steps) ?? NOT_ASKED;
  if (value === undefined) return { failure: failure ?? NOT_ASKED.failure };
  const mainCount = project.steps?.value?.length ?? 0;
  const all = [...(project.steps?.value ?? []), ...(project.testSteps?.value ?? [])].map((mojo, position) => ({
    ...mojo,
    position,
  }));
  const own = scope === 'test' ? all.slice(mainCount) : all.slice(0, mainCount);
  // Mojos of the main phases serve the tests too: build-helper is often told there to add test folders.
  const settings = settingMojos(scope === 'test' ? all : own);
  const addedRoots = settings
    .flatMap((mojo) => rootsAddedBy(mojo, scope))
    .map((root) => path.resolve(project.folder, root));
  // A goal of the compiler plugin belongs to its scope in whichever phase it runs.
  const compilers = all.filter((mojo) => isCompilerMojo(mojo, scope));
  const unsupported = compilers.map((mojo) => whyUnsupported(mojo, project)).find(Boolean);
  if (unsupported !== undefined) return { failure: unsupported };
  return {
    value: {
      addedRoots,
      executions: compilers.map((mojo) => ({
        ...executionOf(mojo, project, jvm),
        isOnlyForTests: scope === 'compile' && mojo.position >= mainCount,
      })),
      steps: otherStepsOf(own, { scope, project, addedRoots, topFolder: jvm.workingFolder }),
      resourceSteps: resourceStepsOf(own, settings, project),
      settingSteps: settings.map(identityOf),
    },
  };
}

const isBuildHelper = ({ plugin }: MojoExecution): boolean => plugin === 'build-helper-maven-plugin';

/** Returns the source roots that a mojo adds to a scope, if it is build-helper's. */
function rootsAddedBy(mojo: MojoExecution, scope: Scope): string[] {
  const { goal, skip } = ADD_SOURCE_GOALS[scope];
  return isBuildHelper(mojo) && mojo.goal === goal && !isOn(mojo, skip) ? listOf(mojo, 'sources') : [];
}

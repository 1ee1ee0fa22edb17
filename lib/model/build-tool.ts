import type { AnswerInputKind, Project, Scope, SourceSet } from './project.js';
import type { Step, StepIdentity, StepRun } from './steps.js';

/**
 * A build tool, opened on the build file that the user named. To support another tool, implement this in a folder of its
 * own, and list that in project/tools.ts. `Data` is what the tool wants kept of a run.
 */
export interface BuildTool<Data extends object = object> {
  /** Its name in messages. In lower case, it also names the folder in `cachedir` that holds its answers. */
  readonly name: string;
  /** The option that names a build file for it. */
  readonly option: string;
  /** The tool's own words for a build file, for a unit, and for why a subproject has no classes. */
  readonly terms: { readonly buildFile: string; readonly unit: string; readonly hasNoClasses: string };
  /** The real path of the build file that the user named. */
  readonly buildFile: string;
  /** The build file on which the tool is run, so that it sees all subprojects. */
  readonly rootBuildFile: string;
  /** The user's further arguments for the tool. */
  readonly args: readonly string[];
  /** The version of the stored form of `Data`. An answer of any other version is not read. */
  readonly answerVersion: number;

  /** Runs the tool. `wanted` are the build files whose subprojects it must describe in full. */
  ask(wanted: readonly string[]): Promise<ToolRun<Data>>;
  /** Returns the files in which a fault that stops `ask` is likely to be mended, without running the tool. */
  guessInputs(): string[];
  /** Describes the project from the data of this run, or of an earlier one. */
  describe(data: Data): Omit<Project, 'inputs'>;
  /**
   * Runs just these steps of a source set, with its siblings resolved to their class folders. It watches the `folders`
   * for what each step writes. Throws an error with the tool's own words if one fails.
   */
  run(request: StepRequest): Promise<StepRun[]>;
  /** Returns the error for a subproject's build file about which the tool could not answer. */
  failure(buildFile: string, reason: string, scope: Scope): Error;
  /** Returns a command that the user can type to have the tool compile a scope. */
  commandToCompile(scope: Scope): string;
  /** Returns a command that the user can type to have the tool run these steps of a source set. */
  commandToRun(steps: readonly Step[], sourceSet: SourceSet, project: Project): string;
}

/** A request to run some steps. */
export interface StepRequest {
  readonly sourceSet: SourceSet;
  /** The steps, in the tool's order. */
  readonly steps: readonly StepIdentity[];
  readonly folders: readonly string[];
  /** Variables to add to the environment of the tool, and so of the programs that its steps start. */
  readonly env: Readonly<Record<string, string>>;
}

/** What one run of a build tool found. */
export interface ToolRun<Data> {
  /** It is stored as JSON, and must hold no secret. */
  readonly data: Data;
  /** The paths and variables that the answer rests on. */
  readonly inputs: Readonly<Partial<Record<AnswerInputKind, readonly string[]>>>;
  /** The folders that the run itself may have filled. A new file there is no edit by the user. */
  readonly downloads: readonly string[];
  /** Set when the user tells the tool to look for newer dependencies: the reason. Each process then asks once. */
  readonly whyShortLived?: string;
}

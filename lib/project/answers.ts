import { mkdirSync } from 'node:fs';
import path from 'node:path';
import type { BuildTool } from '../model/build-tool.js';
import type { AnswerInputs, Project, Scope, SourceSet, Subproject } from '../model/project.js';
import type { Setup } from '../model/task.js';
import { ignoreInGit } from '../state/cachedir.js';
import { CheckedFiles, withHeader, withoutHeader } from '../state/checked-file.js';
import { keyOf } from '../system/hash.js';
import { withLock } from '../system/lock.js';
import { isInside, unique } from '../system/paths.js';
import { Queues } from '../system/queues.js';
import { exists } from '../system/stat.js';
import { markUsed, removeUnused } from '../system/unused.js';
import { firstChanged, hashInputs } from './answer-inputs.js';
import { noteAnswerInputs } from './footprint.js';
import { shorten } from './preparation.js';

/**
 * One run of a build tool, as it is cached. The fields of the tool's own data stand beside these. A file that is damaged,
 * or of another version, only means asking the tool again.
 */
interface Answer {
  /** The build files that tasks have asked about. */
  readonly wanted: readonly string[];
  readonly inputs: AnswerInputs;
  /** Set when only the process that asked may use the answer: the reason. */
  readonly whyShortLived?: string;
}

class AnswerFiles extends CheckedFiles<Answer> {}

/** The files of the answers that this process has asked for. */
class OwnAnswers extends Set<string> {}

/** What a caller wants to know of the requested subprojects. */
interface Question {
  readonly scope: Scope | 'runtime';
  /** False when the classpath is enough. */
  readonly compiles: boolean;
}

/** What the cache has for a question: a project that answers it, or else why the tool must be asked, if that is worth saying. */
interface Lookup {
  readonly project?: Project;
  readonly reason?: string;
  readonly wanted?: readonly string[];
}

/** Returns the project as its tool describes it. The tool runs only if its cached answer is outdated, or lacks what is asked. */
export async function loadProject(tool: BuildTool, question: Question, setup: Setup): Promise<Project> {
  const { config, toolchain, log, warm } = setup;
  const jdk = await toolchain.jdk();
  const parent = path.join(config.cachedir, tool.name.toLowerCase());
  const folder = path.join(parent, keyOf([tool.rootBuildFile, tool.args, jdk.id]));
  const file = path.join(folder, 'answer');
  markUsed(folder);
  const cached = lookUp(file, tool, question, setup).project;
  if (cached) return cached;

  mkdirSync(folder, { recursive: true });
  ignoreInGit(config);
  removeUnused(parent);
  const ask = (): Promise<Project> => askUnlessAnswered(file, tool, question, setup);
  const onWait = (): void => log.info(`Waiting for another build to read ${shorten(tool.rootBuildFile, setup)}`);
  return warm.get(Queues).run(folder, () => withLock(folder, ask, onWait));
}

function lookUp(file: string, tool: BuildTool, question: Question, { warm, footprint }: Setup): Lookup {
  const answer = warm.get(AnswerFiles).read(file, (bytes) => {
    const { version, body } = withoutHeader(bytes) ?? {};
    return version === tool.answerVersion ? (JSON.parse(String(body)) as Answer) : undefined;
  });
  if (!answer) return exists(file) ? { reason: 'its stored answer is damaged, or from another release' } : {};
  const { wanted, inputs, whyShortLived } = answer;
  noteAnswerInputs(inputs, footprint);
  if (whyShortLived !== undefined && !warm.get(OwnAnswers).has(file)) return { wanted, reason: whyShortLived };
  const changed = firstChanged(inputs);
  if (changed !== undefined) return { wanted, reason: `${changed} changed` };

  const project = { ...tool.describe(answer), inputs };
  if (!project.subprojects.some(({ buildFile }) => buildFile === tool.buildFile)) return { wanted };
  for (const subproject of involvedIn(project)) {
    if (failureOf(subproject, project, question) !== undefined) return { wanted };
    const jar = missingJarOf(subproject, project, question);
    if (jar !== undefined) return { wanted, reason: `${jar} is missing` };
  }
  return { project };
}

/** Asks the tool and stores its answer. An answer that fails the question is not stored, so the next build asks again. */
async function askUnlessAnswered(file: string, tool: BuildTool, question: Question, setup: Setup): Promise<Project> {
  // Another task may have asked while this one waited for the lock.
  const { project: cached, reason, wanted: wantedBefore = [] } = lookUp(file, tool, question, setup);
  if (cached) return cached;

  const { log, warm, footprint } = setup;
  const why = reason === undefined ? '' : `, as ${shorten(reason, setup)}`;
  log.list(
    `Asking ${tool.name} about ${shorten(tool.rootBuildFile, setup)}${why}. It may have to download dependencies.`,
  );
  const startedAt = Date.now();
  const wanted = unique([...wantedBefore.filter(exists), tool.buildFile]);
  // If the tool fails, it does not say which files it has read.
  if (footprint) tool.guessInputs().forEach((input) => footprint.reads(input));
  const run = await tool.ask(wanted).finally(log.progress(`Waiting for ${tool.name}`));

  const answer = { wanted, inputs: hashInputs(run, startedAt), whyShortLived: run.whyShortLived, ...run.data };
  noteAnswerInputs(answer.inputs, footprint);
  const project = { ...tool.describe(answer), inputs: answer.inputs };
  for (const subproject of involvedIn(project)) {
    const failure = failureOf(subproject, project, question);
    if (failure !== undefined)
      throw tool.failure(subproject.buildFile, failure, question.scope === 'test' ? 'test' : 'compile');
  }
  warm.get(AnswerFiles).write(file, answer, withHeader(tool.answerVersion, Buffer.from(JSON.stringify(answer))));
  warm.get(OwnAnswers).add(file);
  return project;
}

/** Returns the subprojects that the user asked for. */
export const requestedIn = ({ subprojects }: Project): Subproject[] =>
  subprojects.filter(({ isRequested }) => isRequested);

/** Returns the requested subprojects, and those of other builds that are built for them. */
const involvedIn = (project: Project): Subproject[] =>
  unique([...requestedIn(project), ...project.sourceSets.flatMap((set) => (set.isRequested ? set.subproject : []))]);

/** Tests are compiled after the main sources, so a question about them concerns both. */
const isCompiled = ({ scope, isRequested, isOnlyForTests }: SourceSet, question: Question): boolean =>
  question.compiles && isRequested && ((scope === 'compile' && !isOnlyForTests) || question.scope === 'test');

/** Returns the tool's reason why it could not answer the question for a subproject. */
function failureOf(subproject: Subproject, { sourceSets }: Project, question: Question): string | undefined {
  const sets = sourceSets.filter((set) => set.subproject === subproject && isCompiled(set, question));
  const classpaths = subproject.isRequested ? [subproject.classpaths[question.scope]] : [];
  return [...classpaths, ...sets].find(({ failure }) => failure !== undefined)?.failure;
}

/** Returns a dependency that is no longer on disk, and that the tool would download again. */
function missingJarOf(subproject: Subproject, project: Project, question: Question): string | undefined {
  const { sourceSets, subprojects, units } = project;
  const outputs = new Set(sourceSets.flatMap(({ classes, otherOutputs }) => [classes, ...otherOutputs]));
  const stepOutputs = sourceSets.flatMap(({ steps }) => steps.flatMap((step) => step.outputs));
  const isBuilt = (entry: string): boolean =>
    [...subprojects.map(({ buildFolder }) => buildFolder), ...stepOutputs].some((folder) => isInside(entry, folder));
  const processors = units
    .filter(({ sourceSet }) => sourceSet.subproject === subproject && isCompiled(sourceSet, question))
    .flatMap(({ options }) => options.processorpath);
  const dependencies = [...(subproject.classpaths[question.scope].value ?? []), ...processors];
  return dependencies.find((entry) => !outputs.has(entry) && !exists(entry) && !isBuilt(entry));
}

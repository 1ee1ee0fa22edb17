import { mkdirSync } from 'node:fs';
import path from 'node:path';
import type { Setup } from '../model/task.js';
import { ignoreInGit } from '../state/cachedir.js';
import { CheckedFiles, withHeader, withoutHeader } from '../state/checked-file.js';
import { keyOf } from '../system/hash.js';
import { withLock } from '../system/lock.js';
import { Queues } from '../system/queues.js';
import { unique } from '../system/paths.js';
import { exists } from '../system/stat.js';
import { markUsed, removeUnused } from '../system/unused.js';
import { askMaven, mavenFailure } from './ask.js';
import { firstChanged, inputsOf, type AnswerInputs } from './inputs.js';
import { reactorOf, type Reactor } from './reactor.js';
import { projectsBelow, shortfallOf, type Need } from './needs.js';
import type { Location } from './top-pom.js';

/** A cache of one run of Maven. A file that is damaged, or of another version, only means asking again. */
interface Answer {
  /** The poms that tasks have asked about. */
  readonly wanted: readonly string[];
  readonly inputs: AnswerInputs;
  readonly reactor: Reactor;
}

const VERSION = 1;
class AnswerFiles extends CheckedFiles<Answer> {}

/** What Maven says of a pom's reactor. Maven runs only if its last answer is outdated, or lacks what is needed. */
export async function consultMaven(setup: Setup, location: Location, need: Need): Promise<Reactor> {
  const { config, toolchain, log } = setup;
  const { pom, top } = location;
  const jdk = await toolchain.jdk();
  const parent = path.join(config.cachedir, 'maven');
  const folder = path.join(parent, keyOf([top, config.mavenargs, jdk.id]));
  const file = path.join(folder, 'answer');
  markUsed(folder);
  const seen = lookUp(setup, file, pom, need);
  if (seen.reason === undefined) return seen.answer.reactor;

  mkdirSync(folder, { recursive: true });
  ignoreInGit(config);
  removeUnused(parent);
  const ask = async (): Promise<Reactor> => {
    // Another task may have asked meanwhile.
    const { answer, reason } = lookUp(setup, file, pom, need);
    if (reason === undefined) return answer.reactor;
    log.list(
      `Asking Maven about ${shown(top, setup)}${reason && `, as ${shown(reason, setup)}`}. It may have to download dependencies.`,
    );
    const startedAt = Date.now();
    const wanted = unique([...(answer?.wanted ?? []).filter(exists), pom]);
    const report = await askMaven(setup, top, wanted).finally(log.progress('Waiting for Maven'));
    const reactor = reactorOf(report, jdk.version);
    for (const project of projectsBelow(reactor, pom)) {
      const { failure } = shortfallOf(project, reactor, need);
      if (failure !== undefined)
        throw mavenFailure(project.pom, failure, top, config, need.scope === 'test' ? 'test-compile' : 'compile');
    }
    const next = { wanted, inputs: inputsOf(report, top, startedAt), reactor };
    setup.warm.get(AnswerFiles).write(file, next, withHeader(VERSION, Buffer.from(JSON.stringify(next))));
    return reactor;
  };
  return setup.warm
    .get(Queues)
    .run(folder, () => withLock(folder, ask, () => log.info(`Waiting for another build to ask Maven`)));
}

/** `reason` says why Maven must be asked. It is empty the first time. */
function lookUp(
  setup: Setup,
  file: string,
  pom: string,
  need: Need,
): { answer: Answer; reason?: undefined } | { answer?: Answer; reason: string } {
  const answer = setup.warm.get(AnswerFiles).read(file, (bytes) => {
    const { version, body } = withoutHeader(bytes) ?? {};
    return version === VERSION ? (JSON.parse(String(body)) as Answer) : undefined;
  });
  if (!answer) return { reason: '' };
  const changed = firstChanged(answer.inputs);
  if (changed !== undefined) return { answer, reason: `${changed} changed` };
  if (!answer.reactor.projects.some((project) => project.pom === pom)) return { answer, reason: '' };
  for (const project of projectsBelow(answer.reactor, pom)) {
    const { failure, missingJar } = shortfallOf(project, answer.reactor, need);
    if (failure !== undefined) return { answer, reason: '' };
    if (missingJar !== undefined) return { answer, reason: `${missingJar} is missing` };
  }
  return { answer };
}

const shown = (text: string, { config }: Setup): string => text.replace(config.basedir + path.sep, '');

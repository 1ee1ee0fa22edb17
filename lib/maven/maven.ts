import type { BuildTool } from '../model/build-tool.js';
import type { Scope, Step } from '../model/project.js';
import type { Setup } from '../model/task.js';
import { askMaven, mavenFailure } from './ask.js';
import { describeReactor } from './describe.js';
import { inputsOf } from './inputs.js';
import { commandFor } from './program.js';
import { reactorOf, type Reactor } from './reactor.js';
import { locatePom } from './top-pom.js';

/** Opens Maven on a pom, or on the folder that holds one. This is all that the rest of the code uses of this folder. */
export function openMaven(setup: Setup, pomOption: string): BuildTool<{ reactor: Reactor }> {
  const { config, toolchain } = setup;
  const { pom, top } = locatePom(pomOption);
  return {
    name: 'Maven',
    option: 'pom',
    terms: { buildFile: 'pom', unit: 'execution', hasNoClasses: 'has the packaging "pom"' },
    buildFile: pom,
    rootBuildFile: top,
    args: config.mavenargs,
    answerVersion: 1,
    async ask(wanted) {
      const report = await askMaven(setup, top, wanted);
      const { version } = await toolchain.jdk();
      return { data: { reactor: reactorOf(report, version) }, ...inputsOf(report, top) };
    },
    describe: ({ reactor }) => describeReactor(reactor, pom),
    failure: (buildFile, reason, scope) => mavenFailure(buildFile, reason, top, config, compilePhase(scope)),
    commandToCompile: (scope) => commandFor(compilePhase(scope), top, config),
    commandToRun: (steps) => commandFor(phaseThatRuns(steps), top, config),
  };
}

const compilePhase = (scope: Scope): string => (scope === 'test' ? 'test-compile' : 'compile');

/** Another language's compiler may need a sibling's classes, which Maven offers only from the phase "compile" on. */
function phaseThatRuns(steps: readonly Step[]): string {
  const lastPhase = steps.at(-1)?.target ?? 'compile';
  if (!steps.some(({ language }) => language)) return lastPhase;
  return compilePhase(lastPhase.includes('test') ? 'test' : 'compile');
}

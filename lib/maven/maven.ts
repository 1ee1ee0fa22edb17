import path from 'node:path';
import type { BuildTool } from '../model/build-tool.js';
import type { Project, Scope, SourceSet } from '../model/project.js';
import type { Step } from '../model/steps.js';
import type { Setup } from '../model/task.js';
import { askMaven, mavenFailure } from './ask.js';
import { describeReactor } from './describe.js';
import { inputsOf, settingsFilesFor } from './inputs.js';
import { commandFor } from './program.js';
import { reactorOf, type Reactor } from './reactor.js';
import { runSteps } from './run-steps.js';
import { locatePom, pomAt, pomsReachedFrom } from './top-pom.js';

/** Opens Maven on a pom, or on the folder that holds one. This is all that the rest of the code uses of this folder. */
export function openMaven(setup: Setup, pomOption: string): BuildTool<{ reactor: Reactor }> {
  const { config, toolchain, footprint } = setup;
  // The pom may be missing for a moment, as during a checkout.
  footprint?.reads(pomAt(pomOption));
  const { pom, top } = locatePom(pomOption, config.basedir);
  return {
    name: 'Maven',
    option: 'pom',
    terms: { buildFile: 'pom', unit: 'execution', hasNoClasses: 'has the packaging "pom"' },
    buildFile: pom,
    rootBuildFile: top,
    args: config.mavenargs,
    answerVersion: 2,
    async ask(wanted) {
      const report = await askMaven(setup, top, wanted);
      const { version } = await toolchain.jdk();
      const reactor = reactorOf(report, version, path.dirname(top));
      return { data: { reactor }, ...inputsOf(report, reactor, top, config.basedir) };
    },
    guessInputs: () => [...pomsReachedFrom(top), ...settingsFilesFor(top)],
    describe: ({ reactor }) => describeReactor(reactor, pom),
    run: (request) => runSteps(setup, top, request),
    failure: (buildFile, reason, scope) => mavenFailure(buildFile, reason, top, config, compilePhase(scope)),
    commandToCompile: (scope) => commandFor(compilePhase(scope), top, config),
    commandToRun: (steps, sourceSet, project) => commandFor(phaseThatRuns(steps, sourceSet, project), top, config),
  };
}

const compilePhase = (scope: Scope): string => (scope === 'test' ? 'test-compile' : 'compile');

/** A step may need a sibling's classes, which Maven offers only from the phase "compile" on. */
function phaseThatRuns(steps: readonly Step[], sourceSet: SourceSet, { units, subprojects }: Project): string {
  const needsClasses = units.some(({ prerequisites }) => prerequisites.length > 0 && subprojects.length > 1);
  const lastPhase = steps.at(-1)?.target;
  if (lastPhase !== undefined && !needsClasses && !steps.some(({ kind }) => kind === 'compiler')) return lastPhase;
  return compilePhase(sourceSet.scope);
}

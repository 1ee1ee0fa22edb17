import { Lookahead } from '../pipeline/lookahead.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup } from '../model/task.js';
import { hasBuildFile } from '../project/tools.js';
import { runBuild, scopeOf, type SettledBuild } from './run-build.js';
import { startProjectStream } from './build-project.js';

/** What a stream does as it is attached, with each source, and at its end. */
interface Builder extends Pick<Lookahead, 'begin' | 'see'> {
  /** Builds the stream's sources once it has ended. Never rejects. */
  build(sources: readonly StreamedFile[]): Promise<SettledBuild>;
}

/** Returns the builder for a stream: one that builds directly, or one that first asks a build file's tool. */
export function builderFor(setup: Setup): Builder {
  if (!hasBuildFile(setup.config)) return Object.assign(new Lookahead(setup), { build: runBuild.bind(null, setup) });
  const scope = scopeOf(setup.config);
  // With a build file, the options that looking ahead needs are known only once its tool has answered.
  let lookahead: Lookahead | undefined;
  let build: Builder['build'] | undefined;
  const begin = (): Builder['build'] => {
    build ??= startProjectStream(setup, scope, (unitSetup) => {
      lookahead = new Lookahead(unitSetup);
      lookahead.begin();
    });
    return build;
  };
  return {
    begin,
    see: (source, stats) => lookahead?.see(source, stats) ?? source,
    build: (sources) => begin()(sources),
  };
}

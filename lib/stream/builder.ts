import { Lookahead } from '../pipeline/lookahead.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup } from '../model/task.js';
import { hasBuildFile } from '../project/tools.js';
import { runBuild, scopeOf, type SettledBuild } from './run-build.js';
import { startProjectStream } from './build-project.js';

/** What a stream does as it is attached, with each source, and at its end. */
export interface Builder extends Pick<Lookahead, 'begin' | 'see'> {
  /** Never rejects. */
  build(sources: readonly StreamedFile[]): Promise<SettledBuild>;
}

export function builderFor(setup: Setup): Builder {
  if (!hasBuildFile(setup.config)) return Object.assign(new Lookahead(setup), { build: runBuild.bind(null, setup) });
  const scope = scopeOf(setup.config);
  // With a build file, the options that looking ahead needs are known only once its tool has answered.
  let lookahead: Lookahead | undefined;
  let build: Builder['build'] | undefined;
  const begin = (): Builder['build'] =>
    (build ??= startProjectStream(setup, scope, (known) => (lookahead = new Lookahead(known)).begin()));
  return {
    begin,
    see: (source, stats) => lookahead?.see(source, stats) ?? source,
    build: (sources) => begin()(sources),
  };
}

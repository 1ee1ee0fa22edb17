import { Lookahead } from '../pipeline/lookahead.js';
import type { StreamedFile } from '../model/source.js';
import type { Setup } from '../model/task.js';
import { runBuild, scopeOf, type SettledBuild } from './run-build.js';
import { streamWithPom } from './with-pom.js';

/** What a stream does as it is attached, with each source, and at its end. */
export interface Builder extends Pick<Lookahead, 'begin' | 'see'> {
  /** Never rejects. */
  build(sources: readonly StreamedFile[]): Promise<SettledBuild>;
}

export function builderFor(setup: Setup): Builder {
  const { pom } = setup.config;
  if (pom === undefined) return Object.assign(new Lookahead(setup), { build: runBuild.bind(null, setup) });
  const scope = scopeOf(setup.config);
  // With a pom, the options that looking ahead needs are known only once Maven has answered.
  let lookahead: Lookahead | undefined;
  let build: Builder['build'] | undefined;
  const begin = (): Builder['build'] =>
    (build ??= streamWithPom(setup, pom, scope, (known) => (lookahead = new Lookahead(known)).begin()));
  return {
    begin,
    see: (source, stats) => lookahead?.see(source, stats) ?? source,
    build: (sources) => begin()(sources),
  };
}

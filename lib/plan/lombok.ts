import path from 'node:path';
import type { Facts } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import type { Source } from '../model/source.js';
import { differingKeys } from './changes.js';
import type { PartialNeed } from './ladder.js';
import type { Knowledge } from './round.js';

// What Lombok makes of a source depends only on that source and its lombok.config, except for the few features below,
// which look at other classes.

const DELEGATE = ['lombok.experimental.Delegate', 'lombok.Delegate'];
const RESOLVING = [...DELEGATE, 'lombok.experimental.ExtensionMethod'];
/** These features look at other classes only before Java 10, where Lombok has to infer the type by itself. */
const VAL = ['lombok.val', 'lombok.var', 'lombok.experimental.var'];

/**
 * Whether a source uses `@Delegate`, which copies all methods of another class, and so depends on it like a subclass.
 */
export const usesDelegate = ({ uses }: Facts): boolean => DELEGATE.some((name) => uses.includes(name));

/**
 * Asks for all sources if Lombok looks at other classes from one of the `files` that it works on. Lombok sees those classes
 * half rewritten, so nothing else can stand in for them.
 */
export function needForResolvingFeature(
  files: readonly string[],
  { factsOf, processing }: Knowledge,
): PartialNeed | undefined {
  const features = [...RESOLVING, ...(processing?.lombok?.resolvesVal ? VAL : [])];
  for (const file of files) {
    const feature = features.find((name) => factsOf(file)?.uses.includes(name));
    if (feature) return { rung: 'all sources', reason: `${file} uses ${feature}, which looks at other classes` };
  }
  return undefined;
}

/** Returns the sources below a lombok.config that was added, changed or removed, each with the reason to compile it. */
export function sourcesWithChangedConfig(sources: readonly Source[], before: Inputs, now: Inputs): Map<string, string> {
  const stale = new Map<string, string>();
  for (const config of differingKeys(before.lombokConfigs, now.lombokConfigs)) {
    const folder = config.slice(0, -path.basename(config).length);
    for (const { path: file } of sources)
      if (file.startsWith(folder)) stale.set(file, `lies below ${config}, which changed`);
  }
  return stale;
}

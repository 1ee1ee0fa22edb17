import path from 'node:path';
import type { Facts } from '../model/facts.js';
import type { Inputs } from '../model/inputs.js';
import type { Processing } from '../model/processing.js';
import type { Source } from '../model/source.js';
import { differingKeys } from './changes.js';

// Lombok rewrites each source by its own text and its lombok.config, but for the few features that look at other classes.

const DELEGATE = ['lombok.experimental.Delegate', 'lombok.Delegate'];
const RESOLVING = [...DELEGATE, 'lombok.experimental.ExtensionMethod'];
const VAL = ['lombok.val', 'lombok.var', 'lombok.experimental.var'];

/** @Delegate copies all methods of another class, as inheriting would. */
export const delegates = ({ uses }: Facts): boolean => DELEGATE.some((name) => uses.includes(name));

/**
 * The feature with which Lombok looks from this source at other classes. It sees them half rewritten, which their class
 * files cannot show.
 */
export function resolvingFeature(facts: Facts | undefined, processing: Processing | undefined): string | undefined {
  const features = [...RESOLVING, ...(processing?.lombok?.resolvesVal ? VAL : [])];
  return features.find((name) => facts?.uses.includes(name));
}

/** The sources below a lombok.config that came, changed or went, each with the reason. */
export function reconfigured(sources: readonly Source[], before: Inputs, now: Inputs): Map<string, string> {
  const found = new Map<string, string>();
  for (const config of differingKeys(before.lombokConfigs, now.lombokConfigs)) {
    const folder = config.slice(0, -path.basename(config).length);
    for (const { path: file } of sources)
      if (file.startsWith(folder)) found.set(file, `lies below ${config}, which changed`);
  }
  return found;
}

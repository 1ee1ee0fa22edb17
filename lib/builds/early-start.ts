import type { Stats } from 'node:fs';
import type { Config } from '../config.js';
import type { Logger } from '../log.js';
import { lastBuildTime } from '../output/store.js';
import { warmUp } from '../compilers/modern.js';

/**
 * Returns a function to show each streamed source to. At the first one written since the last build it starts the
 * JVM, which then boots while gulp reads on.
 */
export function earlyStart(config: Config, log: Logger): (stats: Pick<Stats, 'mtimeMs'> | null) => void {
  let isPending = config.compiler.kind === 'modern' && config.incremental === 'dependencies' && !config.daemon;
  let since: number | undefined;
  return (stats) => {
    if (!isPending || !stats) return;
    since ??= lastBuildTime(config);
    // A future date would start a JVM on every run.
    if (!(stats.mtimeMs > since && stats.mtimeMs < Date.now() + 1000)) return;
    isPending = false;
    // The build meets any fault again, and reports it.
    warmUp(config, log).catch(() => undefined);
  };
}

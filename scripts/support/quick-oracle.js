import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { jdk } from '../../test/support/jdks.js';

// A young generation that holds a whole build leaves the collector almost nothing to copy.
const JVM_FLAGS = ['-XX:+UseSerialGC', '-Xms600m', '-Xmn400m', '-XX:+UseTransparentHugePages'];
// The optimising compiler spends minutes on javac, which only a run of so many sources in all can win back.
const LONG_RUN = 50_000;

/** Like the tests' oracle, for thousands of builds of a large program with the same javac flags. */
export function startQuickOracle(flags, sourcesInAll) {
  const tier = sourcesInAll < LONG_RUN ? ['-XX:TieredStopAtLevel=1'] : [];
  const program = path.join(import.meta.dirname, 'QuickOracle.java');
  const child = spawn(jdk.java, ['-XX:+IgnoreUnrecognizedVMOptions', ...JVM_FLAGS, ...tier, program, ...flags], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    /** The hashes of the classes, or else javac's first message. */
    async build(sources) {
      child.stdin.write(`${sources.join('\t')}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error('The oracle has ended');
      const [status, ...fields] = value.split('\t');
      if (status !== 'ok') return { message: fields.join(' '), crashed: status === 'crash' };
      const tree = {};
      for (let at = 0; at < fields.length; at += 2) tree[fields[at]] = fields[at + 1];
      return { tree };
    },
    stop: () => child.stdin.end(),
  };
}

import fs from 'node:fs';
import path from 'node:path';
import { skipUnless } from './jdks.js';

/**
 * A stand-in for compilers that can no longer be installed. It answers -version as javac 17, notes its arguments,
 * and writes no class.
 */
export function recorder(p, context) {
  skipUnless(context, process.platform !== 'win32', 'the stand-in is a script with a #! line');
  const [executable, log] = ['recorder', 'recorded.json'].map((name) => path.join(p.dir, '..', name));
  const script = `#!${process.execPath}
    const fs = require('fs'), args = process.argv.slice(2);
    if (args[0] === '-version') console.log('javac 17.0.1');
    else fs.writeFileSync(${JSON.stringify(log)}, JSON.stringify(args.map((arg) => [arg, arg[0] === '@' && fs.readFileSync(arg.slice(1), 'utf8')])));`;
  fs.writeFileSync(executable, script, { mode: 0o755 });
  const recorded = () => (fs.existsSync(log) ? JSON.parse(fs.readFileSync(log, 'utf8')) : undefined);
  const wordsOf = (text) =>
    text
      .split('\n')
      .filter(Boolean)
      .map((line) => (line[0] === '"' ? JSON.parse(line) : line));
  return {
    executable,
    log,
    /** As they stood on the command line. */
    line: () => recorded().map(([arg]) => arg),
    /** With each @file replaced by its contents; null if the compiler never ran. */
    argv: () => recorded()?.flatMap(([arg, text]) => (text ? wordsOf(text) : [arg])) ?? null,
  };
}

// Checks that a build failed for the same reasons as plain javac.
import path from 'node:path';

/**
 * These flags make javac print every diagnostic, with its code in place of its message. The first one also stops javac
 * from simplifying errors in method calls, which would change their codes, so the second one turns that on again.
 */
export const PRINT_CODES = ['-XDrawDiagnostics', '-Xdiags:compact', '-Xmaxerrs', '10000', '-Xmaxwarns', '10000'];

/** A line starts with a place in a source, with the name of a class file, or with a dash when there is no file. */
const PRINTED_DIAGNOSTIC = /^(?:(?<file>\S+):(?<line>\d+):\d+:|\S+:-:-:|-) (?<code>compiler\.(?:err|warn)\.[\w.-]+)/gm;

const FAILED_BY_WARNINGS = 'compiler.err.warnings.and.werror';

/** Returns the `code`, `file` and `line` of each error and warning that javac printed under `PRINT_CODES`. */
export const diagnosticsIn = (output) => [...output.matchAll(PRINTED_DIAGNOSTIC)].map(({ groups }) => groups);

/** Identifies a diagnostic by its code alone. */
export const byCode = ({ code }) => code ?? 'a message without a code';

/** Identifies a diagnostic by its code and its place, as in `compiler.err.cant.resolve at A.java:3`. */
export function byCodeAndPlace({ code, file, line }) {
  return line ? `${byCode({ code })} at ${path.basename(file)}:${line}` : byCode({ code });
}

/**
 * Returns what is wrong with the diagnostics of a failed build, given those of a clean build by plain javac.
 *
 * The build must report at least one error, and only errors that javac reports too. It need not report them all: it
 * stops at the first batch that really fails, and has then not compiled the other sources that the edit broke.
 *
 * Under `-Werror`, one error stands for any warning, so the same rule is applied to the warnings.
 */
export function wrongErrors(diagnostics, fromJavac, keyOf) {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return ['the build failed without an error diagnostic'];

  const reasons = [...errors];
  if (errors.some(({ code }) => code === FAILED_BY_WARNINGS)) {
    const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
    if (warnings.length === 0) return ['the build failed under -Werror without a warning'];
    // javac warns about its own options before it loads the plugin that reports codes.
    reasons.push(...warnings.filter(({ code }) => code));
  }

  const expected = new Set(fromJavac.map(keyOf));
  const unexpected = reasons.map(keyOf).filter((key) => !expected.has(key));
  return unexpected.map((key) => `the build reports ${key}, but javac only ${[...expected].join(', ')}`);
}

// The test matrix is every test, in every mode, on two JDKs. Two variables choose the part of it that a run covers.
//
// MATRIX      unset: every test once, in the plugin's default mode.
//             `ci`: the part that .ci/run covers. `rest`: all that `ci` leaves out. `all`: both.
// SECOND_JDK  set: this is the second JDK, on which `ci` only repeats a sample of the tests.

const PARTS = ['ci', 'rest', 'all'];
const part = process.env.MATRIX;
if (part && !PARTS.includes(part)) throw new Error(`MATRIX is "${part}", but must be one of ${PARTS.join(', ')}.`);

/** Whether this run repeats tests in modes other than the default one. */
export const repeatsModes = Boolean(part);

export const isSecondJdk = Boolean(process.env.SECOND_JDK);

/** Returns whether this run covers a test. Whatever `isInCi` is, exactly one of `ci` and `rest` does. */
export function isSelected(isInCi) {
  if (part === 'ci') return isInCi;
  if (part === 'rest') return !isInCi;
  return true;
}

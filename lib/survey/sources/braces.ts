import { BuildError } from '../../system/errors.js';
import { MAX_BRACE_EXPANSIONS, MAX_BRACE_GROUPS } from '../../system/limits.js';

/** An error quotes at most this many characters of the option. */
const MAX_QUOTED_LENGTH = 300;

/** A group whose closing brace has not been reached yet. */
interface BraceGroup {
  /** The expansions of the text before the opening brace. */
  before: string[];
  alternatives: string[];
}

/** Multiplies out `{a,b}` groups, nested or repeated. As in Ant, the leftmost group varies fastest. */
export function expandBraces(text: string): string[] {
  const refuse = (reason: string): never => {
    throw new BuildError(`The option "modulesourcepath" has ${reason}: ${text.slice(0, MAX_QUOTED_LENGTH)}`);
  };
  const tooMany = `braces that give more than ${MAX_BRACE_EXPANSIONS} paths`;
  if (text.split('{').length - 1 > MAX_BRACE_GROUPS) refuse(`more than ${MAX_BRACE_GROUPS} brace groups`);

  const openGroups: BraceGroup[] = [];
  let current = [''];
  for (const [piece] of text.matchAll(/[{},]|[^{},]+/g)) {
    const group = openGroups.at(-1);
    if (piece === '{') {
      openGroups.push({ before: current, alternatives: [] });
      current = [''];
    } else if (group && (piece === ',' || piece === '}')) {
      group.alternatives.push(...current);
      if (group.before.length * group.alternatives.length > MAX_BRACE_EXPANSIONS) refuse(tooMany);
      current = piece === ',' ? [''] : group.alternatives.flatMap((tail) => group.before.map((head) => head + tail));
      if (piece === '}') openGroups.pop();
    } else {
      current = current.map((head) => head + piece);
    }
  }
  return openGroups.length > 0 ? refuse('a "{" that is never closed') : current;
}

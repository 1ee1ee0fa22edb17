import type { Compilation } from '../model/compilation.js';
import type { Batch, PartialPlan, Plan } from '../model/plan.js';
import { isFromProcessor, type Diagnostic } from '../model/result.js';
import { climb, hasReached } from './ladder.js';

// A partial compile can report an error that a clean build would not. The cause may be a neighbour's class file that is out
// of date, an idle processor, or a neighbour's source, whose method bodies the worker strips to save time. An error is real
// once it remains without all of these.

/** Returns the plan to try after a failure. It asks for nothing more than `plan` when the errors are real. */
export function retryAfterFailure(plan: PartialPlan, compilation: Compilation): Plan {
  if (!hasReached(plan, 'sources')) return climb(plan, { rung: 'sources' });
  if (compilation.crashed) return climb(plan, { rung: 'full build', reason: 'javac crashed on a part of the sources' });
  return { ...plan, batch: new Map([...plan.batch, ...blamedNeighbours(plan, compilation)]) };
}

/**
 * Whether a failed batch should grow by its facts, as if it had passed, until no class file that it reads is out of
 * date. This is for builds with processors, where the usual retry processes every source and so takes most of the time
 * of a clean build. It needs a compilation that has facts, and whose errors all lie in sources.
 */
export function canGrowAfterFailure(plan: PartialPlan, compilation: Compilation): boolean {
  const isInSource = ({ file, code }: Diagnostic): boolean =>
    Boolean(file?.endsWith('.java')) && !code?.includes('cant.access');
  const hasFacts = compilation.facts.size > 0 && !compilation.crashed;
  return (
    plan.processing !== undefined &&
    !hasReached(plan, 'all sources') &&
    hasFacts &&
    causesOf(compilation).every(isInSource)
  );
}

/**
 * Whether a failure may be due to an abridged neighbour, or to a generated source that was not compiled and so lost its
 * bodies. An error in the batch can be that only if it comes from the lack of Lombok's work, and so not if javac also
 * reported it against the whole class files.
 */
export function mayStemFromAbridging(plan: PartialPlan, compilation: Compilation): boolean {
  if (compilation.success) return false;
  const files = causesOf(compilation).map(({ file = '' }) => file);
  if (files.some((file) => compilation.unchangedGenerated?.has(file))) return true;
  if (plan.neighbours.rung !== 'abridged sources') return false;
  if (files.length === 0 || files.some((file) => !plan.batch.has(file))) return true;
  const isNew = (error: string): boolean => !plan.earlierErrors?.has(error);
  return plan.processing?.lombok !== undefined && [...errorsOf(compilation)].some(isNew);
}

/** Returns the causes of a compilation's failure, in a form that can be compared. */
export const errorsOf = (compilation: Compilation): Set<string> =>
  new Set(
    causesOf(compilation).map(({ file, line, column, message }) => JSON.stringify([file, line, column, message])),
  );

/**
 * Returns the neighbours in which javac reported the cause of a failure. The worker strips a neighbour's method bodies,
 * which can cause a false error, so such a neighbour must join the batch and be read whole. A processor's errors are
 * left out, as processors see the bodies.
 */
export function blamedNeighbours({ batch, records }: PartialPlan, compilation: Compilation): Batch {
  return new Map(
    causesOf(compilation)
      .flatMap((cause) => (isFromProcessor(cause) ? [] : (cause.file ?? [])))
      .filter((file) => records.get(file)?.info && !batch.has(file))
      .map((file) => [file, 'drew a message as a neighbour']),
  );
}

/** Returns the diagnostics that made a compilation fail: its errors, and under `-Werror` its warnings too. */
function causesOf({ messages }: Compilation): Diagnostic[] {
  const diagnostics = messages.flatMap(({ diagnostic }) => diagnostic ?? []);
  const isWerror = ({ code, message }: Diagnostic): boolean =>
    code === 'compiler.err.warnings.and.werror' || message.includes('-Werror');
  const failing = diagnostics.some(isWerror) ? ['error', 'warning'] : ['error'];
  return diagnostics.filter((diagnostic) => failing.includes(diagnostic.severity) && !isWerror(diagnostic));
}

import type { Compilation } from '../model/compilation.js';
import { fullPlan, type Batch, type PartialPlan, type Plan } from '../model/plan.js';
import { isFromProcessor, type Diagnostic } from '../model/result.js';
import { readingAll } from './neighbours.js';

// An error may stem from a class file that is out of date, from an idle processor, or from a neighbour's emptied methods.
// It is real once it stays without them.

/** What to try after a failure; undefined when its errors are real. */
export function retry(again: PartialPlan, compilation: Compilation): Plan | undefined {
  if (again.processing ? !again.readsAll : again.readsClasses) return readingSources(again);
  if (compilation.crashed) return fullPlan('javac crashed on a part of the sources');
  const blamed = blamedNeighbours(again, compilation);
  return blamed.size > 0 ? { ...again, batch: new Map([...again.batch, ...blamed]) } : undefined;
}

/** The plan, with no neighbour read as a class. */
export const readingSources = (plan: PartialPlan): PartialPlan =>
  plan.processing ? readingAll(plan) : { ...plan, readsClasses: false };

/**
 * Processing every source takes most of the time of a clean build. So when a failed batch has facts, and its errors lie
 * in sources, the batch grows as if it had passed. Then no class file is out of date.
 */
export function isJudgedByFacts(plan: PartialPlan, compilation: Compilation): boolean {
  const isInSource = ({ file, code }: Diagnostic): boolean =>
    Boolean(file?.endsWith('.java')) && !code?.includes('cant.access');
  const hasFacts = compilation.facts.size > 0 && !compilation.crashed;
  return plan.processing !== undefined && !plan.readsAll && hasFacts && causesOf(compilation).every(isInSource);
}

/** The neighbours that a failure points at. Only processors see their methods whole. */
export function blamedNeighbours({ batch, records }: PartialPlan, compilation: Compilation): Batch {
  return new Map(
    causesOf(compilation)
      .flatMap((cause) => (isFromProcessor(cause) ? [] : (cause.file ?? [])))
      .filter((file) => records.get(file)?.info && !batch.has(file))
      .map((file) => [file, 'drew a message as a neighbour']),
  );
}

function causesOf({ messages }: Compilation): Diagnostic[] {
  const diagnostics = messages.flatMap(({ diagnostic }) => diagnostic ?? []);
  const isWerror = ({ code, message }: Diagnostic): boolean =>
    code === 'compiler.err.warnings.and.werror' || message.includes('-Werror');
  const failing = diagnostics.some(isWerror) ? ['error', 'warning'] : ['error'];
  return diagnostics.filter((diagnostic) => failing.includes(diagnostic.severity) && !isWerror(diagnostic));
}

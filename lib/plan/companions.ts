import type { PartialPlan } from '../model/plan.js';
import type { Processing, ProcessorRecord } from '../model/processing.js';

// A processor can stay idle beside others only if it meets them through javac alone. Those that may also meet through
// static fields, system properties or files are companions: when one of them runs, all do.

/** Returns the plan with the companions of its running processors. That is the very same plan if none is missing. */
export function withCompanions(plan: PartialPlan, processing: Processing): PartialPlan {
  const { processors, hasUnknownOutputs } = processing;
  // Without a full list of a processor's files, the worker cannot write them in its place.
  const running = new Set(processors.filter(({ name }) => hasUnknownOutputs || plan.running.has(name)));
  // A loop over a Set also visits what is added meanwhile.
  for (const processor of running) {
    for (const other of processors) if (!running.has(other) && areCompanions(processor, other)) running.add(other);
  }
  const added = [...running].map(({ name }) => name).filter((name) => !plan.running.has(name));
  return added.length === 0 ? plan : { ...plan, running: new Set([...plan.running, ...added]) };
}

function areCompanions(a: ProcessorRecord, b: ProcessorRecord): boolean {
  if (a.sharesState || b.sharesState || !a.libraries || !b.libraries) return true;
  return a.libraries.some((library) => b.libraries?.includes(library)) || opensFileOf(a, b) || opensFileOf(b, a);
}

function opensFileOf(reader: ProcessorRecord, writer: ProcessorRecord): boolean {
  const opened = new Set(reader.resources);
  return writer.outputs.some(({ name }) => opened.has(name));
}

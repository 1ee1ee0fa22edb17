import { ClassReader, decodeName } from './class-reader.js';
import { readInstructions } from './instructions.js';

/** The parts of a Code attribute that decide what a method does. */
interface MethodBody {
  readonly code: Buffer;
  /** Each exception handler has the start and end of its range, its own offset, and the type that it catches. */
  readonly handlers: readonly (readonly [offsets: number[], type: string])[];
}

/**
 * Returns the code of each method that has any, by its name and descriptor, as a text for comparing. Line numbers, the names
 * of variables and the order of the constant pool do not show in it. Throws if the class file is damaged.
 */
export function readMethodCode(bytes: Buffer): Map<string, string> {
  const reader = new ClassReader(bytes);
  reader.skip(6); // the flags, the class and its superclass
  reader.skip(2 * reader.u2()); // the interfaces
  const member = (): (readonly [string, MethodBody])[] => {
    reader.skip(2); // the flags
    const name = decodeName(reader.constant() + reader.constant());
    return reader.attributes((kind) => (kind === 'Code' ? [[name, readBody(reader)] as const] : [])).flat();
  };
  const bodies = [...reader.list(member), ...reader.list(member)].flat();
  // A bootstrap method is a constant, followed by the constants that are its arguments.
  const bootstrapMethods = reader
    .attributes((kind) =>
      kind === 'BootstrapMethods' ? reader.list(() => [reader.u2(), ...reader.list(() => reader.u2())]) : [],
    )
    .flat();
  const resolve = (index: number): unknown => reader.resolve(index, (entry) => bootstrapMethods[entry]?.map(resolve));
  return new Map(bodies.map(([name, body]) => [name, describeBody(body, resolve)]));
}

function readBody(reader: ClassReader): MethodBody {
  reader.skip(4); // max_stack and max_locals, which follow from the code
  const code = reader.slice(reader.u4());
  return { code, handlers: reader.list(() => [reader.list(() => reader.u2(), 3), reader.constant()]) };
}

/** An instruction's size can depend on its constant's index. So places in the code are given as numbers of instructions. */
function describeBody({ code, handlers }: MethodBody, resolve: (index: number) => unknown): string {
  const instructions = readInstructions(code);
  const numbers = new Map(instructions.map(({ offset }, number) => [offset, number]));
  const numberAt = (offset: number): number => numbers.get(offset) ?? instructions.length;
  return JSON.stringify([
    instructions.map(({ opcode, constant = 0, targets = [], operands = '' }) => [
      opcode,
      resolve(constant),
      targets.map(numberAt),
      operands,
    ]),
    handlers.map(([offsets, type]) => [offsets.map(numberAt), type]),
  ]);
}

// This file splits bytecode into instructions. The opcodes are those of the JVM specification, chapter 6.

/** One instruction, with the operands set apart that mean nothing by themselves. */
export interface Instruction {
  readonly offset: number;
  readonly size: number;
  /** An instruction that differs from another only in the width of its index has that one's opcode. */
  readonly opcode: number;
  /** The index of the constant that it uses. */
  readonly constant?: number;
  /** The offsets of the instructions that it may jump to. */
  readonly targets?: readonly number[];
  /** Its other operands, as hex digits. */
  readonly operands?: string;
}

const LDC = 0x12;
const LDC_W = 0x13;
const IINC = 0x84;
const TABLESWITCH = 0xaa;
const LOOKUPSWITCH = 0xab;
const WIDE = 0xc4;

/** How the operands of some opcodes are laid out. The opcodes that are not listed have none. */
type OperandLayout = readonly [first: number, last: number, kind: 'plain' | 'constant' | 'jump', size: number];

const LAYOUTS: readonly OperandLayout[] = [
  [0x10, 0x10, 'plain', 1], // bipush
  [0x11, 0x11, 'plain', 2], // sipush
  [0x13, 0x14, 'constant', 2], // ldc_w and ldc2_w
  [0x15, 0x19, 'plain', 1], // loads
  [0x36, 0x3a, 'plain', 1], // stores
  [0x84, 0x84, 'plain', 2], // iinc
  [0x99, 0xa8, 'jump', 2], // conditional jumps, goto and jsr
  [0xa9, 0xa9, 'plain', 1], // ret
  [0xb2, 0xb8, 'constant', 2], // fields and calls
  [0xb9, 0xba, 'constant', 4], // invokeinterface and invokedynamic
  [0xbb, 0xbb, 'constant', 2], // new
  [0xbc, 0xbc, 'plain', 1], // newarray
  [0xbd, 0xbd, 'constant', 2], // anewarray
  [0xc0, 0xc1, 'constant', 2], // checkcast and instanceof
  [0xc5, 0xc5, 'constant', 3], // multianewarray
  [0xc6, 0xc7, 'jump', 2], // ifnull and ifnonnull
  [0xc8, 0xc9, 'jump', 4], // goto_w and jsr_w
];

/** Splits a method's code into its instructions. Throws if it ends in the middle of one. */
export function readInstructions(code: Buffer): Instruction[] {
  const instructions: Instruction[] = [];
  let offset = 0;
  while (offset < code.length) {
    const instruction = instructionAt(code, offset);
    instructions.push(instruction);
    offset += instruction.size;
  }
  if (offset > code.length) throw new Error('The code is cut short');
  return instructions;
}

function instructionAt(code: Buffer, offset: number): Instruction {
  const opcode = code.readUInt8(offset);
  if (opcode === TABLESWITCH || opcode === LOOKUPSWITCH) return switchAt(code, offset, opcode);
  if (opcode === LDC) return { offset, size: 2, opcode: LDC_W, constant: code.readUInt8(offset + 1) };
  const [, , kind, listedSize = 0] = LAYOUTS.find(([first, last]) => first <= opcode && opcode <= last) ?? [];
  const wideSize = code[offset + 1] === IINC ? 5 : 3;
  const size = 1 + (opcode === WIDE ? wideSize : listedSize);
  const hexFrom = (start: number): string => code.toString('hex', offset + start, offset + size);
  if (kind === 'jump') return { offset, size, opcode, targets: [offset + code.readIntBE(offset + 1, listedSize)] };
  if (kind === 'constant')
    return { offset, size, opcode, constant: code.readUInt16BE(offset + 1), operands: hexFrom(3) };
  return { offset, size, opcode, operands: hexFrom(1) };
}

/** A switch is padded to a multiple of four. Its default follows, and then a range of keys or a list of them. */
function switchAt(code: Buffer, offset: number, opcode: number): Instruction {
  const start = (offset + 4) & ~3;
  const word = (index: number): number => code.readInt32BE(start + 4 * index);
  const isTable = opcode === TABLESWITCH;
  const count = isTable ? word(2) - word(1) + 1 : word(1);
  if (count < 0 || count > code.length) throw new Error('The switch is damaged');
  const cases = Array.from({ length: count }, (_, index) =>
    isTable ? { key: word(1) + index, jump: word(3 + index) } : { key: word(2 + 2 * index), jump: word(3 + 2 * index) },
  );
  const words = isTable ? 3 + count : 2 + 2 * count;
  return {
    offset,
    size: start + 4 * words - offset,
    opcode,
    targets: [word(0), ...cases.map(({ jump }) => jump)].map((jump) => offset + jump),
    operands: cases.map(({ key }) => key.toString(16)).join(),
  };
}

export interface Member {
  flags: number;
  name: string;
  type: string;
  attributes: unknown;
}

const UTF8 = 1;
/** The size of each kind of constant, by its tag. */
const SIZES: Record<number, number> = {
  3: 4,
  4: 4,
  5: 8,
  6: 8,
  7: 2,
  8: 2,
  9: 4,
  10: 4,
  11: 4,
  12: 4,
  15: 3,
  16: 2,
  17: 4,
  18: 4,
  19: 2,
  20: 2,
};
/** The size of a type annotation's target, for those that stand outside method bodies. */
const TARGET_SIZES: Record<number, number> = { 0: 1, 1: 1, 16: 2, 17: 2, 18: 2, 19: 0, 20: 0, 21: 0, 22: 1, 23: 2 };

/** Reads a class file from after its constant pool, whose numbering any body edit changes. Throws on damage. */
export class ClassReader {
  position = 0;
  readonly version: number;
  private readonly offsets: number[] = [];
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    if (this.u4() !== 0xcafebabe) throw new Error('Not a class file');
    this.version = this.u4();
    for (let index = 1, count = this.u2(); index < count; index++) {
      this.offsets[index] = this.position;
      const tag = this.u1();
      this.skip(tag === UTF8 ? this.u2() : known(SIZES[tag]));
      // A long or a double takes two places.
      if (SIZES[tag] === 8) index++;
    }
  }

  /** Returns the position before the step. */
  skip(length: number): number {
    return (this.position += length) - length;
  }

  u1(): number {
    return this.bytes.readUInt8(this.skip(1));
  }

  u2(): number {
    return this.bytes.readUInt16BE(this.skip(2));
  }

  u4(): number {
    return this.bytes.readUInt32BE(this.skip(4));
  }

  hex(length: number): string {
    return this.bytes.toString('hex', this.skip(length), this.position);
  }

  list<T>(read: () => T, length = this.u2()): T[] {
    return Array.from({ length }, read);
  }

  /** The value of a name, class, string or number. */
  constant(index = this.u2()): string {
    if (index === 0) return '';
    const at = known(this.offsets[index]) + 1;
    const tag = this.bytes.readUInt8(at - 1);
    if (tag === UTF8) return this.bytes.toString('latin1', at + 2, at + 2 + this.bytes.readUInt16BE(at));
    return SIZES[tag] === 2
      ? this.constant(this.bytes.readUInt16BE(at))
      : this.bytes.toString('hex', at, at + known(SIZES[tag]));
  }

  annotation(): unknown {
    return [this.constant(), this.list(() => [this.constant(), this.annotationValue()])];
  }

  annotationValue(): unknown {
    const tag = String.fromCharCode(this.u1());
    if (tag === '[') return [tag, this.list(() => this.annotationValue())];
    if (tag === '@') return this.annotation();
    return [tag, this.constant(), tag === 'e' ? this.constant() : ''];
  }

  typeAnnotationTarget(): unknown {
    const kind = this.u1();
    return [kind, this.hex(known(TARGET_SIZES[kind])), this.hex(2 * this.u1())];
  }
}

function known(value: number | undefined): number {
  if (value === undefined) throw new Error('Unknown part of a class file');
  return value;
}

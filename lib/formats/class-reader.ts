/** The tag of a text constant, the only kind whose size varies. */
const UTF8 = 1;
/** The size in bytes of every other kind of constant, by its tag (JVM specification, section 4.4). */
const CONSTANT_SIZES: Record<number, number> = {
  3: 4, // Integer
  4: 4, // Float
  5: 8, // Long
  6: 8, // Double
  7: 2, // Class
  8: 2, // String
  9: 4, // Fieldref
  10: 4, // Methodref
  11: 4, // InterfaceMethodref
  12: 4, // NameAndType
  15: 3, // MethodHandle
  16: 2, // MethodType
  17: 4, // Dynamic
  18: 4, // InvokeDynamic
  19: 2, // Module
  20: 2, // Package
};
/** The tags of the constants that consist of two indexes: a field, a method, an interface's method, a name and type. */
const PAIRS = new Set([9, 10, 11, 12]);
/** The tags of the constants that a bootstrap method computes. */
const DYNAMIC = new Set([17, 18]);
const METHOD_HANDLE = 15;
/** The size in bytes of a type annotation's target, by its kind. Kinds that occur in method bodies are left out. */
const TARGET_SIZES: Record<number, number> = { 0: 1, 1: 1, 16: 2, 17: 2, 18: 2, 19: 0, 20: 0, 21: 0, 22: 1, 23: 2 };

/**
 * A cursor over a class file, which starts just after the constant pool. It returns the values of constants rather than
 * their indexes, which any edit of a method body can change. Its methods throw if the file is damaged.
 */
export class ClassReader {
  private position = 0;
  /** The minor and major version of the class file, as one number. */
  readonly version: number;
  private readonly constantOffsets: number[] = [];

  constructor(private readonly bytes: Buffer) {
    if (this.u4() !== 0xcafebabe) throw new Error('Not a class file');
    this.version = this.u4();
    const count = this.u2();
    for (let index = 1; index < count; index++) {
      this.constantOffsets[index] = this.position;
      const tag = this.u1();
      this.skip(tag === UTF8 ? this.u2() : required(CONSTANT_SIZES[tag]));
      // A long or a double takes up two indexes of the pool.
      if (CONSTANT_SIZES[tag] === 8) index++;
    }
  }

  /** Moves forward by `length` bytes, and returns the position before the move. */
  skip(length: number): number {
    const start = this.position;
    this.position += length;
    return start;
  }

  /** Whether the cursor is exactly at the file's end. Skipping alone does not notice a file that is cut short. */
  isAtEnd(): boolean {
    return this.position === this.bytes.length;
  }

  /** Reads an unsigned byte. `u1`, `u2` and `u4` are the JVM specification's names for numbers of that many bytes. */
  u1(): number {
    return this.bytes.readUInt8(this.skip(1));
  }

  u2(): number {
    return this.bytes.readUInt16BE(this.skip(2));
  }

  u4(): number {
    return this.bytes.readUInt32BE(this.skip(4));
  }

  /** Reads some bytes, without copying them. */
  slice(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  hex(length: number): string {
    return this.bytes.toString('hex', this.skip(length), this.position);
  }

  /** Reads `length` items. Unless the length is passed, it is read first, as most tables start with it. */
  list<T>(read: () => T, length = this.u2()): T[] {
    return Array.from({ length }, read);
  }

  /** Reads a table of attributes. `read` is called at the start of each one's contents, and may leave bytes unread. */
  attributes<T>(read: (name: string, length: number) => T): T[] {
    return this.list(() => {
      const name = this.constant();
      const length = this.u4();
      const end = this.position + length;
      const value = read(name, length);
      this.position = end;
      return value;
    });
  }

  /**
   * Returns the value of a constant, whose index is read first unless it is passed. A name, class or string comes as
   * Latin-1 text with one character for each byte, and a number as hex digits. Index 0 gives the empty string.
   */
  constant(index = this.u2()): string {
    if (index === 0) return '';
    const start = required(this.constantOffsets[index]) + 1;
    const tag = this.bytes.readUInt8(start - 1);
    if (tag === UTF8) return this.bytes.toString('latin1', start + 2, start + 2 + this.bytes.readUInt16BE(start));
    const size = required(CONSTANT_SIZES[tag]);
    // A constant of two bytes is the index of the text that it stands for.
    return size === 2 ? this.constant(this.bytes.readUInt16BE(start)) : this.bytes.toString('hex', start, start + size);
  }

  /**
   * Returns a constant with its kind and all that it refers to, as nested arrays. `bootstrapMethod` returns the same for an
   * entry of the attribute BootstrapMethods, which only the constants in code need.
   */
  resolve(index: number, bootstrapMethod?: (entry: number) => unknown): unknown {
    if (index === 0) return '';
    const start = required(this.constantOffsets[index]) + 1;
    const tag = this.bytes.readUInt8(start - 1);
    const part = (offset: number): unknown => this.resolve(this.bytes.readUInt16BE(start + offset), bootstrapMethod);
    if (PAIRS.has(tag)) return [tag, part(0), part(2)];
    if (DYNAMIC.has(tag)) return [tag, bootstrapMethod?.(this.bytes.readUInt16BE(start)), part(2)];
    return tag === METHOD_HANDLE ? [tag, this.bytes.readUInt8(start), part(1)] : [tag, this.constant(index)];
  }

  /** Reads an annotation's type and its named values, as nested arrays that are suitable for hashing. */
  annotation(): unknown {
    return [this.constant(), this.list(() => [this.constant(), this.annotationValue()])];
  }

  annotationValue(): unknown {
    const tag = String.fromCharCode(this.u1());
    if (tag === '[') return [tag, this.list(() => this.annotationValue())];
    if (tag === '@') return this.annotation();
    // An enum value ("e") has two constants: its type and its name.
    return [tag, this.constant(), tag === 'e' ? this.constant() : ''];
  }

  /** Reads what a type annotation applies to: the kind of target, the target, and the path within the type. */
  typeAnnotationTarget(): unknown {
    const kind = this.u1();
    return [kind, this.hex(required(TARGET_SIZES[kind])), this.hex(2 * this.u1())];
  }
}

/** Decodes a name as `constant` returns it. In a class file's form of UTF-8, each UTF-16 unit is encoded by itself. */
export const decodeName = (name: string): string =>
  name.replace(/[\xc0-\xef][\x80-\xbf]+/g, (sequence) => {
    const [first = 0, ...rest] = Buffer.from(sequence, 'latin1');
    return String.fromCharCode(rest.reduce((unit, byte) => (unit << 6) | (byte & 0x3f), first & 0x1f));
  });

function required(value: number | undefined): number {
  if (value === undefined) throw new Error('Unknown part of a class file');
  return value;
}

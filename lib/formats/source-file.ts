import { ClassReader } from './class-reader.js';

/** The file name in a class's SourceFile attribute. Undefined when it names none, or the bytes are no class. */
export function sourceFileOf(bytes: Buffer): string | undefined {
  try {
    const reader = new ClassReader(bytes);
    const attributes = (): (string | undefined)[] =>
      reader.list(() => {
        const [kind, end] = [reader.constant(), reader.u4() + reader.position];
        const value = kind === 'SourceFile' ? reader.constant() : undefined;
        reader.position = end;
        return value;
      });
    const member = (): void => {
      reader.skip(6);
      attributes();
    };
    // The flags, the class and its superclass; then the interfaces, fields and methods.
    reader.skip(6);
    reader.skip(2 * reader.u2());
    reader.list(member);
    reader.list(member);
    const value = attributes().find(Boolean) ?? '';
    // Obfuscators put a word such as "SourceFile" there, and some compilers a whole path.
    return /[^\\/]+\.\w+$/.exec(Buffer.from(value, 'latin1').toString())?.[0];
  } catch {
    return undefined;
  }
}

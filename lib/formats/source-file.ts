import { ClassReader } from './class-reader.js';

/**
 * Returns the file name in a class file's SourceFile attribute, or undefined if the attribute names no file or the
 * bytes are not a class file.
 */
export function sourceFileOf(bytes: Buffer): string | undefined {
  try {
    const reader = new ClassReader(bytes);
    const sourceFiles = (): string[] => reader.attributes((kind) => (kind === 'SourceFile' ? reader.constant() : ''));
    const skipMember = (): void => {
      reader.skip(6); // the flags, the name and the type
      sourceFiles();
    };
    reader.skip(6); // the flags, the class and its superclass
    reader.skip(2 * reader.u2()); // the interfaces
    reader.list(skipMember); // the fields
    reader.list(skipMember); // the methods
    const value = sourceFiles().find(Boolean) ?? '';
    // Obfuscators put a word such as "SourceFile" in the attribute, and some compilers put a whole path.
    return /[^\\/]+\.\w+$/.exec(Buffer.from(value, 'latin1').toString())?.[0];
  } catch {
    return undefined;
  }
}

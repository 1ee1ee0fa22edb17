/** Java 5 is the first version that knows package-info, and every later JVM loads its classes. */
const OLDEST_VERSION = 5;
/** A class file's major version is the Java version plus this number. */
const MAJOR_VERSION_OFFSET = 44;
const UTF8_TAG = 1;
const CLASS_TAG = 7;
const SYNTHETIC_ABSTRACT_INTERFACE = 0x1600;

/** Returns the package-info.class that javac writes for an annotated package, but without the annotations. */
export function packageInfoClass(packageName: string, javaVersion = OLDEST_VERSION): Buffer {
  const name = `${packageName.replaceAll('.', '/')}/package-info`;
  // Constants are numbered from 1, and each class constant refers to the name that follows it.
  const pool = [[CLASS_TAG, ...u2(2)], utf8Constant(name), [CLASS_TAG, ...u2(4)], utf8Constant('java/lang/Object')];
  const header = [0xcafe, 0xbabe, 0, MAJOR_VERSION_OFFSET + javaVersion, pool.length + 1];
  // The class is constant 1 and its superclass constant 3. It has no interfaces, fields, methods or attributes.
  const body = [SYNTHETIC_ABSTRACT_INTERFACE, 1, 3, 0, 0, 0, 0];
  return Buffer.from([...header.flatMap(u2), ...pool.flat(), ...body.flatMap(u2)]);
}

const u2 = (value: number): number[] => [value >> 8, value & 0xff];

/**
 * Encodes a text constant. Class files use a modified UTF-8, which encodes each UTF-16 unit alone, even a surrogate.
 */
function utf8Constant(text: string): number[] {
  const bytes = text.split('').flatMap((char) => {
    const unit = char.charCodeAt(0);
    if (unit < 0x80) return [unit];
    if (unit < 0x800) return [0xc0 | (unit >> 6), 0x80 | (unit & 0x3f)];
    return [0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)];
  });
  return [UTF8_TAG, ...u2(bytes.length), ...bytes];
}

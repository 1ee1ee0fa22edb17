/** Java 5, the first to know package-info, whose classes every later JVM loads. */
const OLDEST_VERSION = 5;

/** The class that javac writes for an annotated package, less the annotations. */
export function packageInfoClass(packageName: string, javaVersion = OLDEST_VERSION): Buffer {
  const pool = [
    ...[7, ...u2(2)],
    ...utf8(`${packageName.replaceAll('.', '/')}/package-info`),
    ...[7, ...u2(4)],
    ...utf8('java/lang/Object'),
  ];
  const syntheticAbstractInterface = 0x1600;
  // This class, its superclass, and no interfaces, fields, methods or attributes.
  const body = [syntheticAbstractInterface, 1, 3, 0, 0, 0, 0];
  return Buffer.from([...[0xcafe, 0xbabe, 0, 44 + javaVersion, 5].flatMap(u2), ...pool, ...body.flatMap(u2)]);
}

const u2 = (value: number): number[] => [value >> 8, value & 0xff];

// Class files encode each UTF-16 unit by itself, surrogates too.
function utf8(text: string): number[] {
  const bytes = text.split('').flatMap((char) => {
    const unit = char.charCodeAt(0);
    if (unit < 0x80) return [unit];
    if (unit < 0x800) return [0xc0 | (unit >> 6), 0x80 | (unit & 0x3f)];
    return [0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)];
  });
  return [1, ...u2(bytes.length), ...bytes];
}

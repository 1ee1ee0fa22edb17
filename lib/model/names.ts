// These functions work on binary class names, such as a.b.Outer$Inner.

/** Returns `a.b` for `a.b.Outer$Inner`, and an empty string for a class in the unnamed package. */
export const packagePart = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf('.')));
/** Returns `Outer$Inner` for `a.b.Outer$Inner`. */
export const simplePart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
/** Joins a package, which may be the unnamed one, and a simple name. */
export const qualified = (packageName: string, simple: string): string =>
  packageName === '' ? simple : `${packageName}.${simple}`;
/**
 * Returns `a.Outer` and `a.Outer$Inner` for `a.Outer$Inner`: the classes that may enclose a class, and the class
 * itself.
 */
export const withOuterNames = (name: string): string[] =>
  name.split('$').map((_part, index, parts) => parts.slice(0, index + 1).join('$'));

/** Returns `a.Outer` and `Inner` for `a.Outer$Inner`, or undefined for a name that cannot be that of a member class. */
export function asMember(name: string): { outer: string; member: string } | undefined {
  const [, outer, member] = /^(.*[^.])\$([^\d.$][^.$]*)$/.exec(name) ?? [];
  return outer === undefined || member === undefined ? undefined : { outer, member };
}

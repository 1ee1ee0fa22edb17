// Classes go by their binary names, such as a.b.Outer$Inner.

export const packagePart = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf('.')));
export const simplePart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
export const qualified = (packageName: string, simple: string): string =>
  packageName === '' ? simple : `${packageName}.${simple}`;
export const withOuterNames = (name: string): string[] =>
  name.split('$').map((_part, index, parts) => parts.slice(0, index + 1).join('$'));

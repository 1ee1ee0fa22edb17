/** Sources that point Mirror.java at two of these files' classes, and that use what it generates. */
export function mirrorSources(files, random) {
  const classes = Object.keys(files).flatMap(
    (file) => /^src\/([\w/]+)\.java$/.exec(file)?.[1].replaceAll('/', '.') ?? [],
  );
  const chosen = classes.length > 0 ? [random.pick(classes), random.pick(classes)] : [];
  return {
    'src/mirrored/Origin.java': `package mirrored; @mirror.Mirror.Of({ ${chosen.map((name) => `"${name}"`)} }) class Origin {}`,
    'src/mirrored/Viewer.java': 'package mirrored; class Viewer { int hash() { return Image.HASH; } }',
  };
}

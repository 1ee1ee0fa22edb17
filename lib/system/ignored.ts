/** Matches a path that goes through the folder of a version control system. */
const IGNORED_FOLDERS = /(^|\/)(CVS|SCCS|\.svn|\.git|\.hg|\.bzr)(\/|$)/;
/** Matches the names of editors' backup files, macOS's metadata files and version control's settings files. */
const IGNORED_FILES =
  /^(.*~|#.*#|\.#.*|%.*%|\._.*|\.DS_Store|\.cvsignore|vssver\.scc|\.git(attributes|ignore|modules)|\.hg(ignore|sub|substate|tags)|\.bzrignore)$/s;

/** Returns whether Ant's default excludes match a path, which must have forward slashes. */
export const isIgnoredByDefault = (name: string): boolean =>
  isInIgnoredFolder(name) || IGNORED_FILES.test(name.slice(name.lastIndexOf('/') + 1));

/** Returns whether a path with forward slashes is, or lies in, a folder that Ant excludes by default. */
export const isInIgnoredFolder = (name: string): boolean => IGNORED_FOLDERS.test(name);

const FOLDERS = /(^|\/)(CVS|SCCS|\.svn|\.git|\.hg|\.bzr)(\/|$)/;
const FILES =
  /^(.*~|#.*#|\.#.*|%.*%|\._.*|\.DS_Store|\.cvsignore|vssver\.scc|\.git(attributes|ignore|modules)|\.hg(ignore|sub|substate|tags)|\.bzrignore)$/s;

/** Ant's default excludes, for a path with forward slashes. */
export const isIgnoredByDefault = (name: string): boolean =>
  isInIgnoredFolder(name) || FILES.test(name.slice(name.lastIndexOf('/') + 1));

export const isInIgnoredFolder = (name: string): boolean => FOLDERS.test(name);

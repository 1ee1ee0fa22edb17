package gulpantjavac.facts;

import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;

/** Finds how far Lombok rewrites a source's declarations. SourceRecord in lib/model/state.ts describes the result. */
final class Rewrites {

  private final JCCompilationUnit unit;
  private final long parsedHeaders;
  private final long parsedDeclarations;
  private boolean hasNewHeaders;
  private boolean hasNewDeclarations;

  /** The source must be as it was parsed. */
  Rewrites(JCCompilationUnit unit) {
    this.unit = unit;
    parsedHeaders = TreeChecksum.ofHeaders(unit);
    parsedDeclarations = TreeChecksum.ofDeclarations(unit);
  }

  /** Call it when processing has ended, and before javac changes the trees for its own ends. */
  void compare() {
    hasNewHeaders = TreeChecksum.ofHeaders(unit) != parsedHeaders;
    hasNewDeclarations = TreeChecksum.ofDeclarations(unit) != parsedDeclarations;
  }

  /** Returns "header", "members", or null. In a source without a hash of its headers, the members count as part of those. */
  String extent(boolean hasHeaderHash) {
    if (!hasNewDeclarations) return null;
    return hasNewHeaders || !hasHeaderHash ? "header" : "members";
  }
}

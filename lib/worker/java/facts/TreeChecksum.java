package gulpantjavac.facts;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import java.util.List;
import java.util.Objects;

/**
 * Tells whether a processor has edited a syntax tree. A checksum is much quicker than a hash from SyntaxHashes, as it
 * turns nothing into text, but it means nothing outside the compilation that took it.
 */
final class TreeChecksum extends TreeScanner {

  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;

  private final boolean includesCode;
  private long value;

  private TreeChecksum(boolean includesCode) {
    this.includesCode = includesCode;
  }

  static long ofAll(JCTree tree) {
    return new TreeChecksum(true).of(List.of(tree));
  }

  /** Leaves out blocks of code, and the constructor that javac gives to a class without one. */
  static long ofDeclarations(List<JCTree> trees) {
    return new TreeChecksum(false).of(trees);
  }

  private long of(List<JCTree> trees) {
    for (JCTree tree : trees) scan(tree);
    return value;
  }

  @Override
  public void scan(JCTree tree) {
    if (tree == null || (!includesCode && isCode(tree))) return;
    add(tree.getTag().ordinal());
    add(Objects.hashCode(SyntaxHashes.labelOf(tree)));
    tree.accept(this);
    add(-1);
  }

  // The hash code of a long mixes its two halves, which could hide a change to the flags.
  @Override
  public void visitModifiers(JCTree.JCModifiers tree) {
    add(tree.flags);
    super.visitModifiers(tree);
  }

  private static boolean isCode(JCTree tree) {
    boolean isDefaultConstructor =
      tree instanceof JCTree.JCMethodDecl && (TreeInfo.flags(tree) & Flags.GENERATEDCONSTR) != 0;
    return isDefaultConstructor || tree instanceof JCTree.JCBlock;
  }

  private void add(long part) {
    value = Long.rotateLeft((value ^ part) * MULTIPLIER, 29);
  }
}

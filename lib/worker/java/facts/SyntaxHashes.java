package gulpantjavac.facts;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Hashes what processors and plugins can see of a source, which is more than its ABI. */
final class SyntaxHashes {

  private SyntaxHashes() {}

  /** Hashes the text of a parsed source without its blocks of code. Comments and initial values are included. */
  static Hash ofDeclarations(JCCompilationUnit unit) {
    CharSequence text;
    try {
      text = unit.sourcefile.getCharContent(true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Hash hash = new Hash();
    // This scanner hashes the text up to each block, and then moves past the block.
    class BlockSkipper extends TreeScanner {

      int hashedUpTo;

      @Override
      public void visitBlock(JCTree.JCBlock block) {
        int end = TreeInfo.endPos(block);
        // A block that javac made up, or that a syntax error cut short, has no place in the text.
        if (block.pos < hashedUpTo || end <= block.pos || end >= text.length()) return;
        hash.add(text.subSequence(hashedUpTo, block.pos));
        hashedUpTo = end;
      }
    }
    BlockSkipper skipper = new BlockSkipper();
    unit.accept(skipper);
    return hash.add(text.subSequence(skipper.hashedUpTo, text.length()));
  }

  /** Hashes the tree of a parsed source without its imports, private methods, blocks of code and initial values. */
  static Hash ofSignatures(JCCompilationUnit unit) {
    return new SignatureHasher().hashOf(unit);
  }

  /**
   * Hashes the same parts of an attributed tree, with the class or value that each name stands for. An import, a new
   * class or another source's constant can change those while the text stays the same.
   */
  static Hash ofMeanings(JCTree tree) {
    return new SignatureHasher() {
      @Override
      Object labelOf(JCTree node) {
        Symbol symbol = TreeInfo.symbol(node);
        if (symbol instanceof Symbol.ClassSymbol) return symbol.flatName();
        if (!(symbol instanceof Symbol.VarSymbol) || node.type == null) return super.labelOf(node);
        return symbol.owner + "." + symbol + "=" + node.type.constValue();
      }
    }.hashOf(tree);
  }

  /** Returns the name or value that tells a node from others of its kind. */
  static Object labelOf(JCTree tree) {
    if (tree instanceof JCTree.JCIdent) return ((JCTree.JCIdent) tree).name;
    if (tree instanceof JCTree.JCFieldAccess) return ((JCTree.JCFieldAccess) tree).name;
    if (tree instanceof JCTree.JCLiteral) return ((JCTree.JCLiteral) tree).value;
    if (tree instanceof JCTree.JCModifiers) return ((JCTree.JCModifiers) tree).flags;
    if (tree instanceof JCTree.JCVariableDecl) return ((JCTree.JCVariableDecl) tree).name;
    if (tree instanceof JCTree.JCMethodDecl) return ((JCTree.JCMethodDecl) tree).name;
    if (tree instanceof JCTree.JCClassDecl) return ((JCTree.JCClassDecl) tree).name;
    if (tree instanceof JCTree.JCMemberReference) return ((JCTree.JCMemberReference) tree).name;
    if (tree instanceof JCTree.JCTypeParameter) return ((JCTree.JCTypeParameter) tree).name;
    if (tree instanceof JCTree.JCPrimitiveTypeTree) return ((JCTree.JCPrimitiveTypeTree) tree).typetag;
    if (tree instanceof JCTree.TypeBoundKind) return ((JCTree.TypeBoundKind) tree).kind;
    return "";
  }

  /**
   * Hashes the kind of each node, its label, and how the nodes are nested. It leaves out imports, private methods, blocks
   * of code and initial values.
   */
  private static class SignatureHasher extends TreeScanner {

    private final Hash hash = new Hash();

    Hash hashOf(JCTree tree) {
      scan(tree);
      return hash;
    }

    @Override
    public void scan(JCTree tree) {
      boolean isPrivate = tree instanceof JCTree.JCMethodDecl && (TreeInfo.flags(tree) & Flags.PRIVATE) != 0;
      if (tree == null || isPrivate || tree instanceof JCTree.JCImport || tree instanceof JCTree.JCBlock) return;
      hash.add(tree.getTag()).add(labelOf(tree));
      tree.accept(this);
      hash.add("");
    }

    @Override
    public void visitVarDef(JCTree.JCVariableDecl variable) {
      scan(variable.mods);
      scan(variable.vartype);
    }

    Object labelOf(JCTree tree) {
      return SyntaxHashes.labelOf(tree);
    }
  }
}

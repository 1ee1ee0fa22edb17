package gulpantjavac.facts;

import com.sun.tools.javac.code.TypeTag;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeMaker;
import com.sun.tools.javac.tree.TreeScanner;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.List;

/**
 * Replaces the method bodies of a neighbour with `throw null`. javac checks the whole of each superclass that it reads
 * as source, bodies included, though only a neighbour's declarations are needed. This is an optional part.
 */
final class BodyStripper extends TreeScanner {

  private final TreeMaker make;

  private BodyStripper(TreeMaker make) {
    this.make = make;
  }

  static TreeScanner install(Context context) {
    return new BodyStripper(TreeMaker.instance(context));
  }

  // This and the next method leave initialisers whole. Emptying the methods of a class inside an initialiser could
  // leave a variable unused, which draws a warning.
  @Override
  public void visitBlock(JCTree.JCBlock tree) {}

  @Override
  public void visitVarDef(JCTree.JCVariableDecl tree) {}

  @Override
  public void visitMethodDef(JCTree.JCMethodDecl tree) {
    // A constructor keeps its body, because it must keep its call of this() or super().
    if (tree.body == null || TreeInfo.isConstructor(tree)) return;
    // The positions are set by hand: make.at() would change the position that javac is using for its own work.
    JCTree.JCExpression nullLiteral = make.Literal(TypeTag.BOT, null);
    nullLiteral.pos = tree.pos;
    tree.body.stats = List.of(make.Throw(nullLiteral).setPos(tree.pos));
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.code.TypeTag;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeMaker;
import com.sun.tools.javac.tree.TreeScanner;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.List;

/** Empties a neighbour's methods. javac checks the whole of each superclass that it reads as source. */
final class BodyStripper extends TreeScanner {

  private final TreeMaker make;

  private BodyStripper(TreeMaker make) {
    this.make = make;
  }

  static TreeScanner install(Context context) {
    return new BodyStripper(TreeMaker.instance(context));
  }

  // Initialisers stay whole: emptying a class inside one could leave a variable unused, which draws a warning.
  @Override
  public void visitBlock(JCTree.JCBlock tree) {}

  @Override
  public void visitVarDef(JCTree.JCVariableDecl tree) {}

  @Override
  public void visitMethodDef(JCTree.JCMethodDecl tree) {
    // A constructor must keep its call of another.
    if (tree.body == null || TreeInfo.isConstructor(tree)) return;
    // Not make.at(), whose position belongs to whatever javac is in the middle of.
    JCTree.JCExpression nullLiteral = make.Literal(TypeTag.BOT, null);
    nullLiteral.pos = tree.pos;
    tree.body.stats = List.of(make.Throw(nullLiteral).setPos(tree.pos));
  }
}

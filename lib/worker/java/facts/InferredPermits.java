package gulpantjavac.facts;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeScanner;
import java.lang.reflect.Field;
import java.util.List;

/**
 * Hashes what the order of an inferred permits list depends on, and the order itself.
 *
 * <p>Some JDKs, 17 among them, write such a list in the order in which they first met the subclasses. That order
 * depends on the declarations of all sources. lib/plan/permits.ts has the rule that follows from it.
 */
final class InferredPermits {

  /**
   * The field in which ClassSymbol notes that a permits clause is written in the source. It is null on a JDK that has
   * no sealed classes, or that sorts the list.
   */
  private static final Field IS_PERMITTED_EXPLICIT = findExplicitField();

  private InferredPermits() {}

  /** Returns whether this JDK is one on which the order can vary. */
  static boolean mayVary() {
    return IS_PERMITTED_EXPLICIT != null;
  }

  /** Returns a hash of the order of an entered source's inferred lists, or null if it has none that could vary. */
  static Hash orderIn(JCTree.JCCompilationUnit unit) {
    if (!mayVary()) return null;
    Hash order = new Hash();
    boolean found = false;
    for (JCTree.JCClassDecl tree : Symbols.topLevelClasses(unit)) found |= addOrder(tree.sym, order);
    return found ? order : null;
  }

  /**
   * Returns a hash of the names in a parsed source, in order. Names in blocks of code are left out, because javac
   * resolves those only later.
   */
  static Hash outlineOf(JCTree.JCCompilationUnit unit) {
    Hash outline = new Hash();
    TreeScanner scanner = new TreeScanner() {
      @Override
      public void scan(JCTree tree) {
        if (tree == null || tree instanceof JCTree.JCBlock || tree instanceof JCTree.JCLiteral) return;
        outline.add(tree.getTag().ordinal());
        if (tree instanceof JCTree.JCIdent) outline.add(((JCTree.JCIdent) tree).name);
        if (tree instanceof JCTree.JCFieldAccess) outline.add(((JCTree.JCFieldAccess) tree).name);
        if (tree instanceof JCTree.JCClassDecl) outline.add(((JCTree.JCClassDecl) tree).name);
        tree.accept(this);
      }
    };
    unit.accept(scanner);
    return outline;
  }

  private static boolean addOrder(ClassSymbol symbol, Hash order) {
    if (symbol == null) return false;
    List<Type> permitted = Symbols.permitted(symbol);
    // Enums are left out: they permit only their constants' bodies, which no other source can name.
    boolean found = permitted.size() > 1 && (symbol.flags_field & Flags.ENUM) == 0 && !isExplicit(symbol);
    if (found) for (Type type : permitted) order.add(type.tsym.flatName());
    for (Symbol member : Symbols.members(symbol)) {
      if (member instanceof ClassSymbol) found |= addOrder((ClassSymbol) member, order);
    }
    return found;
  }

  private static boolean isExplicit(ClassSymbol symbol) {
    return (Boolean) PrivateFields.get(IS_PERMITTED_EXPLICIT, symbol);
  }

  private static Field findExplicitField() {
    try {
      // addPermittedSubclass was added to javac together with the sorting.
      ClassSymbol.class.getMethod("addPermittedSubclass", ClassSymbol.class, int.class);
      return null;
    } catch (NoSuchMethodException unsorted) {
      try {
        return ClassSymbol.class.getField("isPermittedExplicit");
      } catch (NoSuchFieldException beforeSealedClasses) {
        return null;
      }
    }
  }
}

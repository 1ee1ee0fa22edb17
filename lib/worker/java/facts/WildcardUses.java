package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeScanner;
import com.sun.tools.javac.util.Name;
import com.sun.tools.javac.util.Names;
import com.sun.tools.javac.util.Pair;
import java.util.HashSet;
import java.util.Set;

/**
 * Finds the classes in which a source looks up a member that has a wildcard in its type. Only through such a member can
 * the source notice a loss that ClassFileLosses finds. Like UsedClasses, this class reads javac's fields wherever an
 * accessor would load a class.
 */
final class WildcardUses extends TreeScanner {

  final Set<Name> classes = new HashSet<>();
  private final Set<Pair<Symbol, Name>> searched = new HashSet<>();
  private final Symbols symbols;
  private final Names nameTable;

  WildcardUses(Symbols symbols, Names nameTable) {
    this.symbols = symbols;
    this.nameTable = nameTable;
  }

  @Override
  public void visitIdent(JCTree.JCIdent tree) {
    if (tree.sym != null && tree.sym.owner instanceof ClassSymbol) search(tree.sym.owner.type, tree.name);
  }

  @Override
  public void visitSelect(JCTree.JCFieldAccess tree) {
    search(tree.selected.type, tree.name);
    super.visitSelect(tree);
  }

  @Override
  public void visitReference(JCTree.JCMemberReference tree) {
    search(tree.expr.type, tree.name);
    super.visitReference(tree);
  }

  @Override
  public void visitNewClass(JCTree.JCNewClass tree) {
    search(tree.clazz.type, nameTable.init);
    super.visitNewClass(tree);
  }

  /** Checks every member of this name in a type and its supertypes, including the overloads that javac rejects. */
  private void search(Type site, Name name) {
    if (site instanceof Type.TypeVar) search(site.getUpperBound(), name);
    if (site == null || !(site.tsym instanceof ClassSymbol) || !(site.tsym.type instanceof Type.ClassType)) return;
    ClassSymbol symbol = (ClassSymbol) site.tsym;
    if (symbol.members_field == null || symbols.isPlatform(symbol) || !searched.add(Pair.of(symbol, name))) return;
    for (Symbol member : symbol.members_field.getSymbolsByName(name)) {
      if (!(member instanceof ClassSymbol) && hasWildcard(member.type, true)) classes.add(symbol.flatname);
    }
    if (name == nameTable.init) return;
    Type.ClassType declared = (Type.ClassType) symbol.type;
    search(declared.supertype_field, name);
    for (Type parent : Symbols.interfaces(declared)) search(parent, name);
  }

  private static boolean hasWildcard(Type type, boolean withBounds) {
    if (type instanceof Type.WildcardType) return true;
    if (type instanceof Type.ArrayType) return hasWildcard(((Type.ArrayType) type).elemtype, withBounds);
    // Bounds are followed only one level deep, because a type variable's bound may name the variable itself.
    if (type instanceof Type.TypeVar) return withBounds && hasWildcard(type.getUpperBound(), false);
    if (type instanceof Type.IntersectionClassType) return true;
    // The enclosing type is checked only for a loaded class, because asking for it would load the class.
    if (type instanceof Type.ClassType) {
      boolean inOuter = type.tsym.isCompleted() && hasWildcard(type.getEnclosingType(), withBounds);
      return inOuter || anyHasWildcard(((Type.ClassType) type).typarams_field, withBounds);
    }
    if (!(type instanceof Type.MethodType || type instanceof Type.ForAll)) return false;
    if (anyHasWildcard(type.getTypeArguments(), true)) return true;
    return anyHasWildcard(type.getParameterTypes(), false) || hasWildcard(type.getReturnType(), false);
  }

  private static boolean anyHasWildcard(Iterable<Type> types, boolean withBounds) {
    if (types == null) return false;
    for (Type type : types) if (hasWildcard(type, withBounds)) return true;
    return false;
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.VarSymbol;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCClassDecl;
import com.sun.tools.javac.tree.TreeInfo;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds the members that Lombok adds to a source or gives other modifiers, by comparing the source before and after
 * processing. Facts.lateMembers in lib/model/facts.ts describes the result.
 */
final class LateMembers {

  private static final long MODIFIERS = Flags.AccessFlags | Flags.STATIC | Flags.FINAL;

  final Map<String, String> found = new TreeMap<>();
  private final Map<JCTree, Long> parsedModifiers = new IdentityHashMap<>();

  /** The source must be as it was parsed. */
  LateMembers(JCTree.JCCompilationUnit unit) {
    for (JCClassDecl tree : Symbols.topLevelClasses(unit)) remember(tree);
  }

  /** Adds the late members of a class that javac has analysed, and those of its member classes. */
  void add(JCClassDecl tree) {
    for (JCTree member : tree.defs) {
      Symbol symbol = symbolOf(member);
      if (symbol == null || !canBeUsedEarly(symbol)) continue;
      Long parsed = parsedModifiers.get(member);
      String key = Symbols.memberKey(tree.sym, symbol.name);
      if (parsed == null) found.put(key, "added");
      else if (parsed != modifiersOf(member)) found.put(key, "was " + parsed);
      if (member instanceof JCClassDecl) add((JCClassDecl) member);
    }
  }

  boolean wasParsed(JCTree member) {
    return parsedModifiers.containsKey(member);
  }

  private void remember(JCClassDecl tree) {
    for (JCTree member : tree.defs) {
      parsedModifiers.put(member, modifiersOf(member));
      if (member instanceof JCClassDecl) remember((JCClassDecl) member);
    }
  }

  /** Returns whether an import, an annotation or a signature can name the member. */
  private static boolean canBeUsedEarly(Symbol member) {
    if (member instanceof ClassSymbol || member.isStatic()) return true;
    return member instanceof VarSymbol && ((VarSymbol) member).getConstValue() != null;
  }

  private static long modifiersOf(JCTree member) {
    return TreeInfo.flags(member) & MODIFIERS;
  }

  private static Symbol symbolOf(JCTree member) {
    if (member instanceof JCClassDecl) return ((JCClassDecl) member).sym;
    if (member instanceof JCTree.JCMethodDecl) return ((JCTree.JCMethodDecl) member).sym;
    return member instanceof JCTree.JCVariableDecl ? ((JCTree.JCVariableDecl) member).sym : null;
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.util.Name;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.JavaFileObject;

/**
 * Answers questions about javac's symbols, in ways that never make javac load a class and that work on every JDK from
 * 11. An instance also holds what the scanners of all sources need to know about the compilation.
 */
final class Symbols {

  private static final Method GET_PERMITTED_SUBCLASSES = permittedMethod();

  /** The flag that marks the class of a compact source file. It is 0 on a JDK that has no such files. */
  static final long COMPACT_SOURCE_FLAG = flag("IMPLICIT_CLASS") | flag("UNNAMED_CLASS");

  /** The top-level classes that were read from the build's own neighbours. */
  final Set<ClassSymbol> neighbours = new HashSet<>();
  /** Whether another plugin takes part. A plugin looks at more of the classes that a source uses than javac does. */
  boolean hasPlugin;
  final HiddenUses hidden = new HiddenUses();
  private final Map<ClassSymbol, Boolean> platform = new IdentityHashMap<>();

  /**
   * Returns whether the class is one of the JDK's. Those need no tracking, as they change only with the JDK, and a new
   * JDK compiles everything.
   */
  boolean isPlatform(ClassSymbol symbol) {
    Boolean known = platform.get(symbol);
    if (known == null) {
      String file = symbol.classfile == null ? "" : symbol.classfile.getName();
      boolean isInImage = file.startsWith("/modules/") && "jrt".equals(symbol.classfile.toUri().getScheme());
      known = isInImage || file.endsWith(".sig");
      platform.put(symbol, known);
    }
    return known;
  }

  /** Returns whether javac read the class from a class file that is not a neighbour's. */
  boolean isLibrary(ClassSymbol symbol) {
    boolean isClassFile = symbol.classfile != null && symbol.classfile.getKind() == JavaFileObject.Kind.CLASS;
    return isClassFile && !neighbours.contains(symbol.outermostClass());
  }

  /** Returns the name that a member has in the facts. A constructor of the class C is named `new C`. */
  static Name nameOf(Symbol member) {
    return member.isConstructor() ? constructorOf(member.owner) : member.name;
  }

  /** Returns the key of a member in `earlyUses` and `lateMembers`. With an empty name, it stands for the class. */
  static String memberKey(ClassSymbol owner, CharSequence name) {
    return owner.flatname + "#" + name;
  }

  static Name constructorOf(Symbol type) {
    return type.name.table.fromString("new " + type.name);
  }

  static boolean isRecord(ClassSymbol symbol) {
    Type parent = ((Type.ClassType) symbol.type).supertype_field;
    return parent != null && parent.tsym != null && parent.tsym.flatName().contentEquals("java.lang.Record");
  }

  /** Returns the members of a class in the order of their declaration, or none if javac has not loaded it. */
  static Iterable<Symbol> members(ClassSymbol symbol) {
    com.sun.tools.javac.util.List<Symbol> members = com.sun.tools.javac.util.List.nil();
    if (symbol.members_field == null) return members;
    for (Symbol member : symbol.members_field.getSymbols()) members = members.prepend(member);
    return members;
  }

  /** Returns a class's direct superinterfaces, or none if javac has not loaded them. */
  static List<Type> interfaces(Type.ClassType type) {
    return type.interfaces_field == null ? List.of() : type.interfaces_field;
  }

  static List<JCTree.JCClassDecl> topLevelClasses(JCTree.JCCompilationUnit unit) {
    List<JCTree.JCClassDecl> classes = new ArrayList<>();
    for (JCTree tree : unit.defs) if (tree instanceof JCTree.JCClassDecl) classes.add((JCTree.JCClassDecl) tree);
    return classes;
  }

  /** Returns the permitted subclasses of a sealed class, or none on a JDK without sealed classes. */
  @SuppressWarnings("unchecked")
  static List<Type> permitted(ClassSymbol symbol) {
    if (GET_PERMITTED_SUBCLASSES == null) return List.of();
    try {
      return (List<Type>) GET_PERMITTED_SUBCLASSES.invoke(symbol);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static long flag(String name) {
    try {
      return ((Number) Flags.class.getField(name).get(null)).longValue();
    } catch (ReflectiveOperationException notInThisJdk) {
      return 0;
    }
  }

  private static Method permittedMethod() {
    try {
      return ClassSymbol.class.getMethod("getPermittedSubclasses");
    } catch (NoSuchMethodException beforeSealedClasses) {
      return null;
    }
  }
}

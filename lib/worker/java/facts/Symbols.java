package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Type;
import java.lang.reflect.Method;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Questions about symbols that never make javac load a class, and that work on every JDK from 11. */
final class Symbols {

  private static final Method PERMITTED = permittedMethod();

  private final Map<ClassSymbol, Boolean> platform = new IdentityHashMap<>();

  /** The JDK's classes change only with the JDK, which rebuilds everything. */
  boolean isPlatform(ClassSymbol symbol) {
    Boolean known = platform.get(symbol);
    if (known == null) {
      String file = symbol.classfile == null ? "" : symbol.classfile.getName();
      known =
        file.endsWith(".sig") || (file.startsWith("/modules/") && "jrt".equals(symbol.classfile.toUri().getScheme()));
      platform.put(symbol, known);
    }
    return known;
  }

  static boolean isRecord(ClassSymbol symbol) {
    Type parent = ((Type.ClassType) symbol.type).supertype_field;
    return parent != null && parent.tsym != null && parent.tsym.flatName().contentEquals("java.lang.Record");
  }

  /** In the order of declaration. */
  static Iterable<Symbol> members(ClassSymbol symbol) {
    com.sun.tools.javac.util.List<Symbol> members = com.sun.tools.javac.util.List.nil();
    if (symbol.members_field == null) return members;
    for (Symbol member : symbol.members_field.getSymbols()) members = members.prepend(member);
    return members;
  }

  @SuppressWarnings("unchecked")
  static List<Type> permitted(ClassSymbol symbol) {
    if (PERMITTED == null) return List.of();
    try {
      return (List<Type>) PERMITTED.invoke(symbol);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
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

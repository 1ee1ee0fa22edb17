package gulpantjavac.facts;

import com.sun.tools.javac.code.Attribute;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.MethodSymbol;
import com.sun.tools.javac.code.Symbol.VarSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.util.Name;
import com.sun.tools.javac.util.Pair;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the types that javac consults when a source uses a class, although the source names none of them. The answers
 * depend only on the class, so they are cached for all sources of the compilation.
 */
final class HiddenUses {

  private static final Set<String> OBJECT_METHODS = Set.of("equals", "hashCode", "toString");

  private final Map<ClassSymbol, List<Type>> lambdaShapes = new HashMap<>();
  private final Map<ClassSymbol, Set<Type>> annotations = new HashMap<>();

  /**
   * Returns the types of an interface's one abstract method, which may be inherited. They decide whether a lambda fits
   * the interface. Returns null while a superinterface is not loaded, as javac has then not looked at them.
   */
  List<Type> lambdaShape(ClassSymbol symbol) {
    List<Type> types = lambdaShapes.get(symbol);
    if (types != null) return types;
    Set<Symbol> methods = new HashSet<>();
    if (!addMethods(symbol, methods, new HashSet<>())) return null;

    Set<Name> surelyAbstract = new HashSet<>();
    for (Symbol method : methods) {
      if (isAbstract(method) && !OBJECT_METHODS.contains(method.name.toString())) surelyAbstract.add(method.name);
    }
    for (Symbol method : methods) if ((method.flags_field & Flags.DEFAULT) != 0) surelyAbstract.remove(method.name);
    types = new ArrayList<>();
    // Two abstract methods rule a lambda out, whatever their types.
    boolean mayBeFunctional = surelyAbstract.size() < 2;
    for (Symbol method : methods) if (mayBeFunctional && isAbstract(method)) types.add(method.type);
    lambdaShapes.put(symbol, types);
    return types;
  }

  /**
   * Returns the types in the annotations of a class and its members. When javac reads a class file, it resolves every
   * annotation in it, and warns about those that it cannot find.
   */
  Set<Type> annotationsIn(ClassSymbol symbol) {
    Set<Type> types = annotations.get(symbol);
    if (types != null) return types;
    types = new HashSet<>();
    addAnnotations(symbol, types);
    for (Symbol member : Symbols.members(symbol)) if (!(member instanceof ClassSymbol)) addAnnotations(member, types);
    annotations.put(symbol, types);
    return types;
  }

  /** Adds the types in a loaded symbol's annotations, and in those of its parameters. */
  static void addAnnotations(Symbol symbol, Collection<Type> types) {
    for (Attribute annotation : symbol.getRawAttributes()) addValue(annotation, types);
    for (Attribute annotation : symbol.getRawTypeAttributes()) addValue(annotation, types);
    if (!(symbol instanceof MethodSymbol)) return;
    MethodSymbol method = (MethodSymbol) symbol;
    if (method.defaultValue != null) addValue(method.defaultValue, types);
    if (method.params != null) for (VarSymbol parameter : method.params) addAnnotations(parameter, types);
  }

  private static void addValue(Attribute value, Collection<Type> types) {
    types.add(value.type);
    if (value instanceof Attribute.Class) types.add(((Attribute.Class) value).classType);
    if (value instanceof Attribute.Array) for (Attribute item : ((Attribute.Array) value).values) addValue(item, types);
    if (value instanceof Attribute.Compound) {
      for (Pair<MethodSymbol, Attribute> pair : ((Attribute.Compound) value).values) addValue(pair.snd, types);
    }
  }

  /** Adds the methods of an interface and its superinterfaces. Returns false if one of them is not loaded. */
  private static boolean addMethods(Symbol symbol, Set<Symbol> methods, Set<Symbol> visited) {
    if (!visited.add(symbol)) return true;
    if (!(symbol instanceof ClassSymbol) || !(symbol.type instanceof Type.ClassType)) return true;
    if (!symbol.isCompleted()) return false;
    for (Symbol member : Symbols.members((ClassSymbol) symbol)) if (member instanceof MethodSymbol) methods.add(member);
    for (Type parent : Symbols.interfaces((Type.ClassType) symbol.type)) {
      if (!addMethods(parent.tsym, methods, visited)) return false;
    }
    return true;
  }

  private static boolean isAbstract(Symbol method) {
    return (method.flags_field & (Flags.ABSTRACT | Flags.DEFAULT)) == Flags.ABSTRACT;
  }
}

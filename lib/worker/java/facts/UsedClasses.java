package gulpantjavac.facts;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.MethodSymbol;
import com.sun.tools.javac.code.Symbol.VarSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.util.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Gathers every class that javac may have consulted for one source, whether or not the source names it.
 *
 * <p>This class reads javac's fields wherever an accessor would load a class. javac has not consulted a class that it
 * has not loaded, and loading one could change the result of the compilation.
 */
final class UsedClasses {

  private final Set<Type> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<ClassSymbol> used = new HashSet<>();
  private final Set<ClassSymbol> inherited = new HashSet<>();
  /** The used classes to look at again, because javac had not yet loaded them or their superinterfaces. */
  private final List<ClassSymbol> unloaded = new ArrayList<>();
  private final Symbols symbols;

  UsedClasses(Symbols symbols) {
    this.symbols = symbols;
  }

  List<Name> uses() {
    // Generating the class files may have made javac load more classes.
    followNewlyLoaded();
    return namesOf(used);
  }

  List<Name> inherits() {
    return namesOf(inherited);
  }

  void use(Type type) {
    if (type == null || type.isPrimitiveOrVoid() || !seen.add(type)) return;
    if (type instanceof Type.ClassType) {
      Type.ClassType classType = (Type.ClassType) type;
      use(classType.typarams_field);
      use(classType.getEnclosingType());
      if (type instanceof Type.UnionClassType) use(((Type.UnionClassType) type).getAlternativeTypes());
      if (type instanceof Type.IntersectionClassType) use(((Type.IntersectionClassType) type).getComponents());
      else if (type.tsym instanceof ClassSymbol) useClass((ClassSymbol) type.tsym);
    } else if (type instanceof Type.ArrayType) {
      use(((Type.ArrayType) type).elemtype);
    } else if (type instanceof Type.WildcardType) {
      use(((Type.WildcardType) type).type);
    } else if (type instanceof Type.TypeVar) {
      use(type.getUpperBound());
      use(type.getLowerBound());
    } else if (type instanceof Type.MethodType || type instanceof Type.ForAll) {
      use(type.getTypeArguments());
      use(type.getParameterTypes());
      use(type.getReturnType());
      use(type.getThrownTypes());
    }
  }

  /** Records that the source extends or implements `type`, and so depends on all its methods. */
  void inherit(Type type) {
    if (type == null || !(type.tsym instanceof ClassSymbol) || !(type.tsym.type instanceof Type.ClassType)) return;
    ClassSymbol symbol = (ClassSymbol) type.tsym;
    if (symbols.isPlatform(symbol) || !inherited.add(symbol)) return;
    use(type);
    Type.ClassType declared = (Type.ClassType) symbol.type;
    inherit(declared.supertype_field);
    for (Type parent : Symbols.interfaces(declared)) inherit(parent);
  }

  /**
   * Adds the classes in the signatures of inherited methods, and of every method with one of these names. That includes
   * the overloads that javac considered and rejected.
   */
  void followMembers(Set<Name> names) {
    followNewlyLoaded();
    for (ClassSymbol symbol : new ArrayList<>(used)) {
      if (symbol.members_field == null) continue;
      boolean inherits = inherited.contains(symbol);
      for (Symbol member : symbol.members_field.getSymbols()) {
        if (inherits && symbols.hasPlugin && member instanceof VarSymbol) use(member.type);
        if (!(member instanceof MethodSymbol)) continue;
        if (inherits || names.contains(Symbols.nameOf(member))) use(member.type);
        // Bridge methods and anonymous constructors copy the annotations of the method that they stand for.
        if (inherits) useAnnotations(member);
      }
    }
  }

  private void useClass(ClassSymbol symbol) {
    if (!symbols.isPlatform(symbol) && used.add(symbol)) useDeclaration(symbol);
  }

  /** Adds the classes that a class's declaration leads javac to. A class that is not loaded yet is put off. */
  private void useDeclaration(ClassSymbol symbol) {
    if (!symbol.isCompleted()) {
      unloaded.add(symbol);
      return;
    }
    if (!(symbol.type instanceof Type.ClassType)) return;
    Type.ClassType declared = (Type.ClassType) symbol.type;
    use(declared);
    use(declared.supertype_field);
    use(declared.interfaces_field);
    if (symbol.owner instanceof ClassSymbol) use(symbol.owner.type);
    // To check casts and switches, javac looks at the subclasses of a sealed class and at the fields of a record.
    use(Symbols.permitted(symbol));
    if (Symbols.isRecord(symbol)) {
      for (Symbol member : Symbols.members(symbol)) if (member instanceof VarSymbol) use(member.type);
    }
    if (symbols.hasPlugin || symbols.isLibrary(symbol)) use(symbols.hidden.annotationsIn(symbol));
    else if ((symbol.flags_field & Flags.ANNOTATION) != 0) useAnnotations(symbol);
    if ((symbol.flags_field & Flags.INTERFACE) == 0) return;
    List<Type> shape = symbols.hidden.lambdaShape(symbol);
    if (shape == null) unloaded.add(symbol);
    else use(shape);
  }

  /** Follows the declarations of the used classes that javac has loaded since they were put off. */
  private void followNewlyLoaded() {
    List<ClassSymbol> waiting = new ArrayList<>(unloaded);
    unloaded.clear();
    for (ClassSymbol symbol : waiting) useDeclaration(symbol);
  }

  private void useAnnotations(Symbol symbol) {
    List<Type> types = new ArrayList<>();
    HiddenUses.addAnnotations(symbol, types);
    use(types);
  }

  private void use(Iterable<? extends Type> types) {
    if (types != null) for (Type type : types) use(type);
  }

  private static List<Name> namesOf(Set<ClassSymbol> classes) {
    List<Name> names = new ArrayList<>();
    for (ClassSymbol symbol : classes) if (!symbol.name.isEmpty()) names.add(symbol.flatname);
    return names;
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.code.Attribute;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.MethodSymbol;
import com.sun.tools.javac.code.Symbol.VarSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.code.TypeAnnotationPosition;
import com.sun.tools.javac.code.Types;
import com.sun.tools.javac.tree.JCTree.JCModuleDecl;
import com.sun.tools.javac.util.Name;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;

/**
 * Hashes a class's ABI, which is all that another source can observe of it. ClassAbi in lib/model/facts.ts describes
 * the three parts: shape, contract and members.
 */
final class Fingerprints {

  private static final long VISIBLE_FLAGS =
    Flags.ExtendedStandardFlags |
    Flags.ANNOTATION |
    Flags.ENUM |
    Flags.VARARGS |
    Flags.DEPRECATED |
    Flags.DEPRECATED_REMOVAL |
    Flags.AUXILIARY;

  private final Types types;
  private final boolean writesHeaders;
  private final Map<String, Object> classes;

  Fingerprints(Types types, Map<String, Object> classes, boolean writesHeaders) {
    this.writesHeaders = writesHeaders;
    this.types = types;
    this.classes = classes;
  }

  static Map<String, Object> ofModule(JCModuleDecl module) {
    // The printed tree has no comments, so a @deprecated tag in one has to be taken from the symbol.
    return abi(new Hash().add(module.toString()).add(module.sym.isDeprecated()), new Hash(), Map.of());
  }

  /** Returns the ABI of a package-info. It is empty: other sources can observe only that the package exists. */
  static Map<String, Object> ofPackage() {
    return abi(new Hash(), new Hash(), Map.of());
  }

  /** Adds the ABI of a class, and of each of its member classes, to `classes`. */
  void add(ClassSymbol symbol) {
    Hash shape = header(symbol);
    Hash contract = new Hash();
    // An annotation type's own annotations govern where it can be used. The annotations of any other class do not
    // concern its users, and @Deprecated is covered by the flags.
    if (symbol.isAnnotationType()) addAnnotations(shape, symbol);
    for (Attribute.Compound annotation : symbol.getRawAttributes()) {
      if (isInherited(annotation)) contract.add(annotation);
    }
    Map<Name, Hash> members = new LinkedHashMap<>();
    for (Symbol member : Symbols.members(symbol)) {
      if ((member.flags() & Flags.SYNTHETIC) != 0) continue;
      Hash hash = signature(member);
      if (!(member instanceof ClassSymbol)) addAnnotations(hash, member);
      String signature = hash.toString();
      Name name = Symbols.nameOf(member);
      members.put(name, members.getOrDefault(name, new Hash()).add(signature));
      if (isPartOfShape(symbol, member)) shape.add(signature);
      if (concernsSubtypes(member)) contract.add(signature);
      boolean isPrivate = (member.flags() & Flags.PRIVATE) != 0;
      if (member instanceof MethodSymbol && !isPrivate) addParameters(contract, (MethodSymbol) member);
      if (member instanceof ClassSymbol) add((ClassSymbol) member);
    }
    classes.put(symbol.flatname.toString(), abi(shape, contract, members));
  }

  private static Map<String, Object> abi(Hash shape, Hash contract, Map<Name, Hash> members) {
    return Map.of("shape", shape, "contract", contract, "members", members);
  }

  /**
   * Returns whether a change to the member can affect a subtype that does not name it. Private constructors count
   * because -Xlint:serial looks at them. Constants count when native headers are written, because a header repeats the
   * constants of the superclasses.
   */
  private boolean concernsSubtypes(Symbol member) {
    if (member instanceof MethodSymbol) return member.isConstructor() || (member.flags() & Flags.PRIVATE) == 0;
    return writesHeaders && member instanceof VarSymbol && ((VarSymbol) member).getConstValue() != null;
  }

  /**
   * Returns whether the member is an enum constant, a record's field or an annotation's element. Switches, record
   * patterns and annotations depend on those without naming them.
   */
  private static boolean isPartOfShape(ClassSymbol owner, Symbol member) {
    if (member instanceof MethodSymbol) return (owner.flags() & Flags.ANNOTATION) != 0;
    if (!(member instanceof VarSymbol)) return false;
    return (member.flags() & Flags.ENUM) != 0 || (Symbols.isRecord(owner) && !member.isStatic());
  }

  private Hash header(ClassSymbol symbol) {
    Hash hash = signature(symbol);
    hash.add(symbol.flags() & Symbols.COMPACT_SOURCE_FLAG);
    hash.add(symbol.getSuperclass()).add(symbol.getInterfaces());
    TreeSet<String> permitted = new TreeSet<>();
    for (Type type : Symbols.permitted(symbol)) permitted.add(type.tsym.flatName().toString());
    // An enum's permits list is left out. It holds the constants' bodies, which an edit to any code may renumber.
    if ((symbol.flags() & Flags.ENUM) == 0) hash.add(permitted);
    if (symbol.isInterface() && types.isFunctionalInterface(symbol)) {
      Type descriptor = types.findDescriptorType(symbol.type);
      addType(hash.add(types.findDescriptorSymbol(symbol).name), descriptor);
    }
    return hash;
  }

  static Hash signature(Symbol symbol) {
    Hash hash = new Hash().add(symbol.kind).add(symbol.name);
    hash.add(symbol.flags() & VISIBLE_FLAGS);
    addType(hash, symbol.type);
    if (symbol instanceof VarSymbol) {
      Object constant = ((VarSymbol) symbol).getConstValue();
      hash.add(constant == null).add(constant);
    }
    if (symbol instanceof MethodSymbol) hash.add(((MethodSymbol) symbol).getDefaultValue());
    return hash;
  }

  private static void addType(Hash hash, Type type) {
    hash.add(type).add(type.getThrownTypes());
    for (Type argument : type.getTypeArguments()) {
      if (!(argument instanceof Type.TypeVar)) continue;
      Type bound = argument.getUpperBound();
      hash.add(bound.isCompound() ? ((Type.IntersectionClassType) bound).getExplicitComponents() : bound);
    }
  }

  /**
   * Hashes the names, modifiers and annotations of a method's parameters. javac copies those into the bridge methods
   * and anonymous constructors of subclasses.
   */
  private void addParameters(Hash hash, MethodSymbol method) {
    for (VarSymbol parameter : method.params()) {
      addAnnotations(hash.add(parameter.name).add(parameter.flags() & Flags.FINAL), parameter);
    }
    for (Attribute.TypeCompound annotation : method.getRawTypeAttributes()) {
      TypeAnnotationPosition position = annotation.position;
      if (position.type.isLocal()) continue;
      hash.add(annotation).add(position.type);
      hash.add(position.parameter_index).add(position.bound_index).add(position.type_index).add(position.location);
    }
  }

  /** Returns whether the annotation is @Inherited, in which case processors find it on subclasses too. */
  private static boolean isInherited(Attribute.Compound annotation) {
    for (Attribute.Compound meta : annotation.type.tsym.getRawAttributes()) {
      if (meta.type.tsym.flatName().contentEquals("java.lang.annotation.Inherited")) return true;
    }
    return false;
  }

  /**
   * Hashes the annotations that are kept in class files. The others, such as @Override or Lombok's @ToString, cannot
   * change another class.
   */
  private void addAnnotations(Hash hash, Symbol symbol) {
    for (Attribute.Compound annotation : symbol.getRawAttributes()) {
      if (types.getRetention(annotation) != Attribute.RetentionPolicy.SOURCE) hash.add(annotation);
    }
  }
}

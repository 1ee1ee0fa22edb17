package gulpantjavac.facts;

import com.sun.tools.javac.code.BoundKind;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Type;
import java.util.Iterator;
import java.util.Set;

/** Finds what javac understands differently from a class file than from source. */
final class ClassFileLosses {

  private ClassFileLosses() {}

  /** Adds `all` when any user of the class could notice, and `members` when only users of some member could. */
  static void addTo(Set<String> losses, ClassSymbol symbol) {
    if (inBounds(symbol.type) || inType(symbol.getSuperclass()) || inTypes(symbol.getInterfaces())) losses.add("all");
    for (Symbol member : Symbols.members(symbol)) {
      if (member instanceof ClassSymbol) addTo(losses, (ClassSymbol) member);
      else if (inMember(member)) losses.add(isUsedUnnamed(member, symbol) ? "all" : "members");
    }
  }

  /** By lambdas and record patterns. */
  private static boolean isUsedUnnamed(Symbol member, ClassSymbol owner) {
    if (owner.isInterface()) return (member.flags() & Flags.ABSTRACT) != 0;
    return Symbols.isRecord(owner) && member instanceof Symbol.VarSymbol;
  }

  private static boolean inMember(Symbol member) {
    // A record pattern sees the types of the private fields.
    if ((member.flags() & Flags.PRIVATE) != 0 && !Symbols.isRecord((ClassSymbol) member.owner)) return false;
    if (member instanceof Symbol.VarSymbol) return inType(member.type);
    return inBounds(member.type) || inTypes(member.type.getParameterTypes()) || inType(member.type.getReturnType());
  }

  private static boolean inBounds(Type declared) {
    for (Type variable : declared.getTypeArguments()) if (inType(variable.getUpperBound())) return true;
    return false;
  }

  /** From source, the wildcard in `Box<?>` knows the bound of Box's parameter. From a class file, on JDK 17, it does not. */
  private static boolean inType(Type type) {
    if (type instanceof Type.ArrayType) return inType(((Type.ArrayType) type).elemtype);
    if (type instanceof Type.WildcardType) return inType(((Type.WildcardType) type).type);
    if (type instanceof Type.IntersectionClassType) return inTypes(((Type.IntersectionClassType) type).getComponents());
    if (!(type instanceof Type.ClassType)) return false;
    if (type.getTypeArguments().isEmpty()) return inType(type.getEnclosingType());
    Iterator<Type> parameters = type.tsym.type.getTypeArguments().iterator();
    for (Type argument : type.getTypeArguments()) {
      Type bound = parameters.hasNext() ? parameters.next().getUpperBound() : null;
      boolean isOpen =
        argument instanceof Type.WildcardType && ((Type.WildcardType) argument).kind != BoundKind.EXTENDS;
      if (isOpen && bound != null && !bound.tsym.flatName().contentEquals("java.lang.Object")) return true;
    }
    return inTypes(type.getTypeArguments()) || inType(type.getEnclosingType());
  }

  private static boolean inTypes(Iterable<Type> types) {
    for (Type type : types) if (inType(type)) return true;
    return false;
  }
}

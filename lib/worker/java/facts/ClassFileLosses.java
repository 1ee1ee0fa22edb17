package gulpantjavac.facts;

import com.sun.tools.javac.code.BoundKind;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.code.Type.IntersectionClassType;
import java.util.Iterator;
import java.util.Set;

/**
 * Finds the declarations that javac understands differently from a class file than from source. Such a difference is a
 * "loss", and a source that could notice it must be compiled against the class's source.
 *
 * <p>From source, the wildcard in `Box<?>` knows the bound of Box's type parameter. From a class file, on JDK 17, it
 * does not.
 */
final class ClassFileLosses {

  private ClassFileLosses() {}

  /**
   * Adds "all" to `losses` if any user of the class could notice a loss, and "members" if only the users of some member
   * could.
   */
  static void addTo(Set<String> losses, ClassSymbol symbol) {
    boolean inHeader = lossInBounds(symbol.type) || lossIn(symbol.getSuperclass()) || lossInAny(symbol.getInterfaces());
    if (inHeader) losses.add("all");
    for (Symbol member : Symbols.members(symbol)) {
      if (member instanceof ClassSymbol) addTo(losses, (ClassSymbol) member);
      else if (lossInMember(member)) losses.add(isUsedWithoutName(member, symbol) ? "all" : "members");
    }
  }

  /** Returns whether code can use the member without naming it, as lambdas and record patterns do. */
  private static boolean isUsedWithoutName(Symbol member, ClassSymbol owner) {
    if (owner.isInterface()) return (member.flags() & Flags.ABSTRACT) != 0;
    return Symbols.isRecord(owner) && member instanceof Symbol.VarSymbol;
  }

  private static boolean lossInMember(Symbol member) {
    // Private members concern no other source, except in a record: a pattern sees the types of its private fields.
    if ((member.flags() & Flags.PRIVATE) != 0 && !Symbols.isRecord((ClassSymbol) member.owner)) return false;
    Type type = member.type;
    if (member instanceof Symbol.VarSymbol) return lossIn(type);
    return lossInBounds(type) || lossInAny(type.getParameterTypes()) || lossIn(type.getReturnType());
  }

  private static boolean lossInBounds(Type declared) {
    for (Type variable : declared.getTypeArguments()) if (lossIn(variable.getUpperBound())) return true;
    return false;
  }

  /** Returns whether the type holds a `?` or `? super` wildcard for a type parameter that has a bound. */
  private static boolean lossIn(Type type) {
    if (type instanceof Type.ArrayType) return lossIn(((Type.ArrayType) type).elemtype);
    if (type instanceof Type.WildcardType) return lossIn(((Type.WildcardType) type).type);
    if (type instanceof IntersectionClassType) return lossInAny(((IntersectionClassType) type).getComponents());
    if (!(type instanceof Type.ClassType)) return false;
    if (type.getTypeArguments().isEmpty()) return lossIn(type.getEnclosingType());
    Iterator<Type> parameters = type.tsym.type.getTypeArguments().iterator();
    for (Type argument : type.getTypeArguments()) {
      Type bound = parameters.hasNext() ? parameters.next().getUpperBound() : null;
      boolean lacksUpperBound =
        argument instanceof Type.WildcardType && ((Type.WildcardType) argument).kind != BoundKind.EXTENDS;
      if (lacksUpperBound && bound != null && !bound.tsym.flatName().contentEquals("java.lang.Object")) return true;
    }
    return lossInAny(type.getTypeArguments()) || lossIn(type.getEnclosingType());
  }

  private static boolean lossInAny(Iterable<Type> types) {
    for (Type type : types) if (lossIn(type)) return true;
    return false;
  }
}

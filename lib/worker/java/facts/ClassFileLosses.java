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
    if (
      hasLossInBounds(symbol.type) || hasLoss(symbol.getSuperclass()) || anyHasLoss(symbol.getInterfaces())
    ) losses.add("all");
    for (Symbol member : Symbols.members(symbol)) {
      if (member instanceof ClassSymbol) addTo(losses, (ClassSymbol) member);
      else if (hasLossInMember(member)) losses.add(isUsedWithoutName(member, symbol) ? "all" : "members");
    }
  }

  /** By lambdas and record patterns. */
  private static boolean isUsedWithoutName(Symbol member, ClassSymbol owner) {
    if (owner.isInterface()) return (member.flags() & Flags.ABSTRACT) != 0;
    return Symbols.isRecord(owner) && member instanceof Symbol.VarSymbol;
  }

  private static boolean hasLossInMember(Symbol member) {
    // A record pattern sees the types of the private fields.
    if ((member.flags() & Flags.PRIVATE) != 0 && !Symbols.isRecord((ClassSymbol) member.owner)) return false;
    if (member instanceof Symbol.VarSymbol) return hasLoss(member.type);
    return (
      hasLossInBounds(member.type) ||
      anyHasLoss(member.type.getParameterTypes()) ||
      hasLoss(member.type.getReturnType())
    );
  }

  private static boolean hasLossInBounds(Type declared) {
    for (Type variable : declared.getTypeArguments()) if (hasLoss(variable.getUpperBound())) return true;
    return false;
  }

  /** From source, the wildcard in `Box<?>` knows the bound of Box's parameter. From a class file, on JDK 17, it does not. */
  private static boolean hasLoss(Type type) {
    if (type instanceof Type.ArrayType) return hasLoss(((Type.ArrayType) type).elemtype);
    if (type instanceof Type.WildcardType) return hasLoss(((Type.WildcardType) type).type);
    if (type instanceof Type.IntersectionClassType) return anyHasLoss(
      ((Type.IntersectionClassType) type).getComponents()
    );
    if (!(type instanceof Type.ClassType)) return false;
    if (type.getTypeArguments().isEmpty()) return hasLoss(type.getEnclosingType());
    Iterator<Type> parameters = type.tsym.type.getTypeArguments().iterator();
    for (Type argument : type.getTypeArguments()) {
      Type bound = parameters.hasNext() ? parameters.next().getUpperBound() : null;
      boolean lacksUpperBound =
        argument instanceof Type.WildcardType && ((Type.WildcardType) argument).kind != BoundKind.EXTENDS;
      if (lacksUpperBound && bound != null && !bound.tsym.flatName().contentEquals("java.lang.Object")) return true;
    }
    return anyHasLoss(type.getTypeArguments()) || hasLoss(type.getEnclosingType());
  }

  private static boolean anyHasLoss(Iterable<Type> types) {
    for (Type type : types) if (hasLoss(type)) return true;
    return false;
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.code.Scope.WriteableScope;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.comp.AttrContext;
import com.sun.tools.javac.comp.Enter;
import com.sun.tools.javac.comp.Env;
import com.sun.tools.javac.util.Context;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Notices when a processor asks for the members of a top-level class that javac has read from source. All ways to them
 * lead through the class's scope, so a processor that has left the scope alone knows only the class's header.
 */
final class MemberWatch {

  private final Enter enter;
  private final Consumer<ClassSymbol> onUse;
  /** The constructor of WatchedScope, or null on a JDK where that class is left out. */
  private final BiFunction<WriteableScope, Runnable, WriteableScope> watchedScope;
  private final Map<ClassSymbol, WriteableScope> realScopes = new HashMap<>();

  @SuppressWarnings("unchecked")
  MemberWatch(Context context, Consumer<ClassSymbol> onUse) {
    enter = Enter.instance(context);
    this.onUse = onUse;
    watchedScope = (BiFunction<WriteableScope, Runnable, WriteableScope>) OptionalPart.install("WatchedScope", context);
  }

  /** Replaces the classes' scopes, until end() is called. */
  void begin() {
    if (watchedScope == null) return;
    for (Env<AttrContext> env : enter.getEnvs()) {
      ClassSymbol symbol = env.enclClass.sym;
      boolean isTopLevel = symbol != null && env.tree == env.enclClass && symbol.owner instanceof Symbol.PackageSymbol;
      if (!isTopLevel || symbol.members_field == null || !symbol.isCompleted() || isWatched(symbol)) continue;
      realScopes.put(symbol, symbol.members_field);
      symbol.members_field = watchedScope.apply(symbol.members_field, () -> onUse.accept(symbol));
    }
  }

  boolean isWatched(ClassSymbol symbol) {
    return realScopes.containsKey(symbol);
  }

  /** Returns a class's members in a way that does not count as a use. */
  Iterable<Symbol> membersOf(ClassSymbol symbol) {
    return isWatched(symbol) ? realScopes.get(symbol).getSymbols() : Symbols.members(symbol);
  }

  /** Gives javac its own scopes back. */
  void end() {
    realScopes.forEach((symbol, scope) -> symbol.members_field = scope);
    realScopes.clear();
  }
}

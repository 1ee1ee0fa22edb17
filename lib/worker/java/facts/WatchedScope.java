package gulpantjavac.facts;

import com.sun.tools.javac.code.Scope;
import com.sun.tools.javac.code.Scope.WriteableScope;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Name;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * Stands in for the scope that holds a class's members, and reports each use of it. This is an optional part: without
 * it, any look at a class counts as a look at its members.
 */
final class WatchedScope extends WriteableScope {

  private final WriteableScope real;
  private final Runnable onUse;

  private WatchedScope(WriteableScope real, Runnable onUse) {
    super(real.owner);
    this.real = real;
    this.onUse = onUse;
  }

  /** Returns the constructor, as other classes may not name this one. */
  static BiFunction<WriteableScope, Runnable, WriteableScope> install(Context context) {
    return WatchedScope::new;
  }

  private WriteableScope used() {
    onUse.run();
    return real;
  }

  @Override
  public Iterable<Symbol> getSymbols(Predicate<Symbol> filter, LookupKind kind) {
    return used().getSymbols(filter, kind);
  }

  @Override
  public Iterable<Symbol> getSymbolsByName(Name name, Predicate<Symbol> filter, LookupKind kind) {
    return used().getSymbolsByName(name, filter, kind);
  }

  @Override
  public Scope getOrigin(Symbol symbol) {
    return used().getOrigin(symbol);
  }

  @Override
  public boolean isStaticallyImported(Symbol symbol) {
    return used().isStaticallyImported(symbol);
  }

  @Override
  public void enter(Symbol symbol) {
    used().enter(symbol);
  }

  @Override
  public void enterIfAbsent(Symbol symbol) {
    used().enterIfAbsent(symbol);
  }

  @Override
  public void remove(Symbol symbol) {
    used().remove(symbol);
  }

  @Override
  public WriteableScope dup(Symbol newOwner) {
    return used().dup(newOwner);
  }

  @Override
  public WriteableScope leave() {
    return used().leave();
  }

  @Override
  public WriteableScope dupUnshared(Symbol newOwner) {
    return used().dupUnshared(newOwner);
  }

  @Override
  public String toString() {
    return used().toString();
  }
}

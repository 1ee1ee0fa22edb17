package gulpantjavac.facts;

import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Scope.WriteableScope;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.ModuleSymbol;
import com.sun.tools.javac.code.Symtab;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.code.Types;
import com.sun.tools.javac.model.JavacElements;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.List;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.tools.JavaFileObject;

/**
 * Records the classes and packages that a processor looks at.
 *
 * <p>Elements are javac's own symbols, so they cannot be wrapped. But a symbol calls its completer before it gives its
 * kind, members or annotations. While a processor runs, this object is therefore the completer of every loaded symbol,
 * and so learns which of them are read. MemberWatch tells whether that went beyond a class's header.
 */
final class ElementWatch implements Symbol.Completer {

  /**
   * Stands among a module's packages, to notice when they are listed. That list depends on every source, on the
   * order in which javac met them, and on what other processors have made javac load. This package is not in it, as it has no classes.
   */
  private final class ListingProbe extends Symbol.PackageSymbol {

    ListingProbe(Symtab table) {
      super(table.rootPackage.name, table.rootPackage);
    }

    @Override
    public WriteableScope members() {
      if (activity != null) {
        activity.listsSources = true;
        activity.sharesState = true;
      }
      return WriteableScope.create(this);
    }
  }

  private final Context context;
  private final Symbols symbols = new Symbols();
  private final ResourceWatch resources;
  private final OriginWatch origins = new OriginWatch(this::noteOpened);
  private final TreeWatch trees;
  private final MemberWatch members;
  private final ListingProbe probe;
  private final Map<?, ?> elementCache;
  /** The classes and packages that were loaded before the current call of a processor, and not yet read in it. */
  private final Set<Symbol> unread = new HashSet<>();
  /** The classes whose members were asked for in the current call. */
  private final Set<ClassSymbol> withUsedMembers = new HashSet<>();
  private final Set<ClassSymbol> noted = new HashSet<>();
  private final Set<ClassSymbol> notedHeaders = new HashSet<>();
  /** The activity of the processor that is being called, or null between calls. */
  private ProcessorActivity activity;
  private boolean isPaused;

  ElementWatch(Context context, ResourceWatch resources) throws ReflectiveOperationException {
    this.context = context;
    this.resources = resources;
    trees = new TreeWatch(context, this::note);
    members = new MemberWatch(context, this::noteMembersUsed);
    probe = new ListingProbe(Symtab.instance(context));
    elementCache = elementCacheIn(context);
  }

  /** Starts recording for one call of a processor. */
  void begin(ProcessorActivity processorActivity) {
    forgetAnswers();
    members.begin();
    unread.addAll(loadedSymbols());
    installCompleters();
    for (Symbol symbol : unread) if (symbol instanceof ClassSymbol) origins.watch((ClassSymbol) symbol);
    for (ModuleSymbol module : modules()) module.enclosedPackages = module.enclosedPackages.prepend(probe);
    trees.begin(processorActivity);
    activity = processorActivity;
  }

  /** Adds what was read since begin() to the processor's activity, and gives javac its own objects back. */
  void end() {
    origins.end();
    for (ModuleSymbol module : modules()) module.enclosedPackages = List.filter(module.enclosedPackages, probe);
    for (Symbol symbol : unread) if (symbol.completer == this) symbol.completer = NULL_COMPLETER;
    for (ClassSymbol symbol : withUsedMembers) note(symbol);
    // Every symbol that is not in `unread` counts as read, including those that were first loaded during the call.
    for (Symbol symbol : loadedSymbols()) {
      if (unread.contains(symbol)) continue;
      if (symbol instanceof ClassSymbol) noteHeader((ClassSymbol) symbol);
      else notePackage(symbol);
    }
    trees.end();
    members.end();
    forgetAnswers();
    unread.clear();
    withUsedMembers.clear();
    noted.clear();
    notedHeaders.clear();
    activity = null;
  }

  /**
   * Empties the caches that javac empties after each round. They would answer one processor from what another has read,
   * and may hold the scopes that MemberWatch puts in place.
   */
  private void forgetAnswers() {
    Types.instance(context).newRound();
    if (elementCache != null) elementCache.clear();
  }

  /** Returns the cache of Elements.getTypeElement and getPackageElement, or null on a JDK that has none. */
  private static Map<?, ?> elementCacheIn(Context context) throws IllegalAccessException {
    try {
      return (Map<?, ?>) PrivateFields.of(JavacElements.class, "resultCache").get(JavacElements.instance(context));
    } catch (NoSuchFieldException noCache) {
      return null;
    }
  }

  /** Runs `work` without counting the symbols that it reads as read by the processor. */
  <T> T unwatched(Supplier<T> work) {
    isPaused = true;
    try {
      return work.get();
    } finally {
      isPaused = false;
      installCompleters();
    }
  }

  /**
   * Records an element's top-level class as read, and with it the classes that it leads to without a call of their
   * completers: its supertypes, and the annotation types and enums whose members stand in its annotations.
   */
  void note(Element element) {
    if (activity == null || !(element instanceof Symbol)) return;
    ClassSymbol symbol = ((Symbol) element).enclClass();
    if (symbol == null || !noted.add(symbol) || symbols.isPlatform(symbol)) return;
    activity.reads.add(symbol.outermostClass().flatname.toString());
    for (ClassSymbol parent : parentsOf(symbol)) note(parent);
    if (!symbol.isCompleted()) return;
    noteAnnotations(symbol);
    for (Symbol member : members.membersOf(symbol)) if (!(member instanceof ClassSymbol)) noteAnnotations(member);
  }

  /** Records a class whose completer was called. If its members are not watched, they count as read too. */
  private void noteHeader(ClassSymbol symbol) {
    if (!members.isWatched(symbol)) {
      note(symbol);
    } else if (!noted.contains(symbol) && notedHeaders.add(symbol)) {
      activity.headers.add(symbol.flatname.toString());
      for (ClassSymbol parent : parentsOf(symbol)) noteHeader(parent);
      noteAnnotations(symbol);
    }
  }

  private void noteMembersUsed(ClassSymbol symbol) {
    if (activity != null && !isPaused) withUsedMembers.add(symbol);
  }

  /** Returns the direct supertypes of a class, as far as javac has loaded them. */
  private static Collection<ClassSymbol> parentsOf(ClassSymbol symbol) {
    Collection<ClassSymbol> parents = new ArrayList<>();
    if (!(symbol.type instanceof Type.ClassType)) return parents;
    Type.ClassType type = (Type.ClassType) symbol.type;
    Collection<Type> types = new ArrayList<>(Symbols.interfaces(type));
    types.add(type.supertype_field);
    for (Type parent : types)
      if (parent != null && parent.tsym instanceof ClassSymbol) parents.add((ClassSymbol) parent.tsym);
    return parents;
  }

  /** Records the owners of the members in a loaded symbol's annotations. */
  private void noteAnnotations(Symbol symbol) {
    Set<Type> types = new HashSet<>();
    HiddenUses.addAnnotations(symbol, types);
    for (Type type : types) {
      boolean hasSymbol = type != null && type.tsym != null;
      if (hasSymbol && (type.tsym.flags_field & (Flags.ENUM | Flags.ANNOTATION)) != 0) note(type.tsym);
    }
  }

  private void notePackage(Symbol symbol) {
    activity.packages.add(symbol.getQualifiedName().toString());
    // Asking a package that has no package-info for its annotations would make javac look for one.
    if (symbol.hasAnnotations()) noteAnnotations(symbol);
  }

  /** Records that a processor opened the source or the class file that a class came from. */
  private void noteOpened(ClassSymbol symbol, JavaFileObject file) {
    if (activity == null || isPaused) return;
    note(symbol);
    activity.trees.add(symbol.outermostClass().flatname.toString());
    if (file.getKind() != JavaFileObject.Kind.CLASS) return;
    resources.requested.add(symbol.flatname.toString().replace('.', '/') + ".class");
  }

  @Override
  public void complete(Symbol symbol) {
    if (!isPaused) unread.remove(symbol);
  }

  /** Makes a watched symbol still count as complete to the rest of javac. */
  @Override
  public boolean isTerminal() {
    return true;
  }

  /**
   * Returns the classes and packages that javac has loaded, apart from the JDK's. Packages are included because a
   * search for a class that does not exist touches only its package.
   */
  private Collection<Symbol> loadedSymbols() {
    Symtab table = Symtab.instance(context);
    Collection<Symbol> loadedSymbols = new ArrayList<>();
    for (ClassSymbol symbol : table.getAllClasses()) {
      if (symbol.members_field != null && !symbols.isPlatform(symbol)) loadedSymbols.add(symbol);
    }
    for (ModuleSymbol module : modules()) {
      loadedSymbols.addAll(module.enclosedPackages);
      if (module.unnamedPackage != null) loadedSymbols.add(module.unnamedPackage);
    }
    loadedSymbols.removeIf(symbol -> symbol.completer != NULL_COMPLETER);
    return loadedSymbols;
  }

  /** Returns the modules outside the JDK. */
  private Set<ModuleSymbol> modules() {
    Symtab table = Symtab.instance(context);
    Set<ModuleSymbol> modules = new HashSet<>(List.of(table.unnamedModule, table.noModule));
    for (ModuleSymbol module : table.getAllModules()) {
      if ((module.flags_field & Flags.SYSTEM_MODULE) == 0) modules.add(module);
    }
    return modules;
  }

  private void installCompleters() {
    for (Symbol symbol : unread) if (symbol.completer == NULL_COMPLETER) symbol.completer = this;
  }
}

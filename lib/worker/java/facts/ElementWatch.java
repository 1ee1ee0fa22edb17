package gulpantjavac.facts;

import com.sun.source.util.TreePath;
import com.sun.tools.javac.api.JavacTrees;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.ModuleSymbol;
import com.sun.tools.javac.code.Symtab;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.comp.AttrContext;
import com.sun.tools.javac.comp.Enter;
import com.sun.tools.javac.comp.Env;
import com.sun.tools.javac.tree.DocCommentTable;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.util.Context;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;

/**
 * Records the classes and packages that a processor looks at.
 *
 * <p>Elements are javac's own symbols, so they cannot be wrapped. But a symbol calls its completer before it gives its
 * kind, members or annotations. While a processor runs, this object is therefore the completer of every loaded symbol,
 * and so learns which of them are read.
 */
final class ElementWatch implements Symbol.Completer {

  /** Records which syntax trees a processor asks for. The class is public, as processors may call it by reflection. */
  public final class WatchedTrees extends JavacTrees {

    WatchedTrees(Context context) {
      super(context);
    }

    @Override
    public JCTree getTree(Element element, AnnotationMirror annotation, AnnotationValue value) {
      noteTree(element);
      return super.getTree(element, annotation, value);
    }

    @Override
    public TreePath getPath(Element element, AnnotationMirror annotation, AnnotationValue value) {
      noteTree(element);
      return super.getPath(element, annotation, value);
    }
  }

  private final Context context;
  private final Symbols symbols = new Symbols();
  /** The classes and packages that were loaded before the current call of a processor, and not yet read in it. */
  private final Set<Symbol> unread = new HashSet<>();
  private final Set<ClassSymbol> noted = new HashSet<>();
  private final Map<JCCompilationUnit, DocCommentTable> originalComments = new HashMap<>();
  /** The activity of the processor that is being called, or null between calls. */
  private ProcessorActivity activity;
  private boolean isPaused;
  /** A hash of the syntax trees from before the processor could edit them, or null while it has no access to them. */
  private String treesHash;

  ElementWatch(Context context) {
    this.context = context;
    // JavacTrees registers itself in the context when it is created, and the context refuses a second value.
    context.put(JavacTrees.class, (JavacTrees) null);
    new WatchedTrees(context);
  }

  /** Starts recording for one call of a processor. */
  void begin(ProcessorActivity processorActivity) {
    unread.addAll(loadedSymbols());
    installCompleters();
    for (Env<AttrContext> env : Enter.instance(context).getEnvs()) watchComments(env.toplevel);
    activity = processorActivity;
    // A processor that is not declared incremental may reach the trees through javac's internals, and one that asked
    // for a tree earlier may have kept it.
    if (!processorActivity.isDeclaredIncremental || !processorActivity.trees.isEmpty()) treesHash = hashTrees();
  }

  /** Adds what was read since begin() to the processor's activity, and gives javac its own objects back. */
  void end() {
    for (Symbol symbol : unread) if (symbol.completer == this) symbol.completer = NULL_COMPLETER;
    // Every symbol that is not in `unread` counts as read, including those that were first loaded during the call.
    for (Symbol symbol : loadedSymbols()) {
      if (unread.contains(symbol)) continue;
      if (symbol instanceof ClassSymbol) note(symbol);
      else activity.packages.add(symbol.getQualifiedName().toString());
    }
    if (treesHash != null && !treesHash.equals(hashTrees())) activity.editsTrees = true;
    originalComments.forEach((unit, table) -> unit.docComments = table);
    originalComments.clear();
    unread.clear();
    noted.clear();
    treesHash = null;
    activity = null;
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
   * Records an element's top-level class as read. Its supertypes are recorded too, because javac can follow them
   * without calling a completer.
   */
  void note(Element element) {
    if (activity == null || !(element instanceof Symbol)) return;
    ClassSymbol symbol = ((Symbol) element).enclClass();
    if (symbol == null || !noted.add(symbol) || symbols.isPlatform(symbol)) return;
    activity.reads.add(symbol.outermostClass().flatname.toString());
    if (!(symbol.type instanceof Type.ClassType)) return;
    Type.ClassType type = (Type.ClassType) symbol.type;
    if (type.supertype_field != null) note(type.supertype_field.tsym);
    for (Type parent : Symbols.interfaces(type)) note(parent.tsym);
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
  private List<Symbol> loadedSymbols() {
    Symtab table = Symtab.instance(context);
    List<Symbol> loadedSymbols = new ArrayList<>();
    for (ClassSymbol symbol : table.getAllClasses()) {
      if (symbol.members_field != null && !symbols.isPlatform(symbol)) loadedSymbols.add(symbol);
    }
    Set<ModuleSymbol> modules = new HashSet<>(List.of(table.unnamedModule, table.noModule));
    for (ModuleSymbol module : table.getAllModules()) {
      if ((module.flags_field & Flags.SYSTEM_MODULE) == 0) modules.add(module);
    }
    for (ModuleSymbol module : modules) {
      loadedSymbols.addAll(module.enclosedPackages);
      if (module.unnamedPackage != null) loadedSymbols.add(module.unnamedPackage);
    }
    loadedSymbols.removeIf(symbol -> symbol.completer != NULL_COMPLETER);
    return loadedSymbols;
  }

  private void installCompleters() {
    for (Symbol symbol : unread) if (symbol.completer == NULL_COMPLETER) symbol.completer = this;
  }

  private void noteTree(Element element) {
    if (activity == null || !(element instanceof Symbol)) return;
    note(element);
    ClassSymbol owner = ((Symbol) element).outermostClass();
    if (owner != null) activity.trees.add(owner.flatname.toString());
    if (treesHash == null) treesHash = hashTrees();
  }

  /**
   * Records a source's classes as read when one of its doc comments is looked up, which javac does without calling a
   * completer. A proxy wraps the comment table because the table's methods differ between JDKs.
   */
  private void watchComments(JCCompilationUnit unit) {
    if (originalComments.containsKey(unit)) return;
    DocCommentTable table = unit.docComments;
    originalComments.put(unit, table);
    if (table == null) return;
    InvocationHandler handler = (proxy, method, arguments) -> {
      for (JCTree.JCClassDecl tree : Symbols.topLevelClasses(unit)) note(tree.sym);
      try {
        return method.invoke(table, arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    };
    Class<?>[] type = { DocCommentTable.class };
    unit.docComments = (DocCommentTable) Proxy.newProxyInstance(ElementWatch.class.getClassLoader(), type, handler);
  }

  private String hashTrees() {
    Hash hash = new Hash();
    for (JCCompilationUnit unit : originalComments.keySet()) hash.add(SyntaxHashes.ofTree(unit));
    return hash.toString();
  }
}

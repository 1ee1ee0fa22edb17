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
 * Notes the classes and packages that a processor looks at. Elements are javac's own symbols, so there is nothing to
 * wrap. But a symbol calls its completer before it tells of its kind, members or annotations, and so each gets one that
 * tells us.
 */
final class ElementWatch implements Symbol.Completer {

  /** Public, for processors that call it by reflection. */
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
  /** The classes and packages that were loaded before the present call, and have not been looked at in it. */
  private final Set<Symbol> unread = new HashSet<>();
  private final Set<ClassSymbol> noted = new HashSet<>();
  private final Map<JCCompilationUnit, DocCommentTable> originalComments = new HashMap<>();
  /** Null outside a processor's call. */
  private ProcessorActivity activity;
  private boolean isPaused;
  /** A hash of the syntax trees from before the processor could edit them; null while it cannot. */
  private String treesHash;

  ElementWatch(Context context) {
    this.context = context;
    context.put(JavacTrees.class, (JavacTrees) null);
    new WatchedTrees(context);
  }

  void begin(ProcessorActivity processorActivity) {
    unread.addAll(loadedSymbols());
    installCompleters();
    for (Env<AttrContext> env : Enter.instance(context).getEnvs()) watchComments(env.toplevel);
    activity = processorActivity;
    // One that makes no promise may reach the trees through javac's internals.
    if (!processorActivity.isDeclaredIncremental || !processorActivity.trees.isEmpty()) treesHash = hashTrees();
  }

  void end() {
    for (Symbol symbol : unread) if (symbol.completer == this) symbol.completer = NULL_COMPLETER;
    // This includes what was first loaded during the call.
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

  <T> T unwatched(Supplier<T> work) {
    isPaused = true;
    try {
      return work.get();
    } finally {
      isPaused = false;
      installCompleters();
    }
  }

  /** Notes an element's top-level class, and its supertypes, which javac can follow without a completer. */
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

  /** To the rest of javac, a watched symbol is as complete as it was. */
  @Override
  public boolean isTerminal() {
    return true;
  }

  /** Those of the JDK are left out. A search for a class that does not exist shows only in its package. */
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

  /** A comment is looked up without the completer. The table's methods differ between JDKs, hence the proxy. */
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

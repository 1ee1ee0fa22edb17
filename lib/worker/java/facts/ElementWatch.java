package gulpantjavac.facts;

import com.sun.source.util.TreePath;
import com.sun.tools.javac.api.JavacTrees;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;

/**
 * Notes the classes that a processor looks at. Elements are javac's own symbols, so there is nothing to wrap. But a
 * symbol calls its completer before it tells of its kind, members or annotations, and so each gets one that tells us.
 */
final class ElementWatch implements Symbol.Completer {

  /** Public, for processors that call it by reflection. */
  public final class WatchedTrees extends JavacTrees {

    WatchedTrees(Context context) {
      super(context);
    }

    @Override
    public JCTree getTree(Element element, AnnotationMirror annotation, AnnotationValue value) {
      noteCode(element);
      return super.getTree(element, annotation, value);
    }

    @Override
    public TreePath getPath(Element element, AnnotationMirror annotation, AnnotationValue value) {
      noteCode(element);
      return super.getPath(element, annotation, value);
    }
  }

  private final Context context;
  private final Symbols symbols = new Symbols();
  /** The classes that were loaded before the present call, and have not been looked at in it. */
  private final Set<ClassSymbol> unread = new HashSet<>();
  private final Set<ClassSymbol> noted = new HashSet<>();
  private final Map<JCCompilationUnit, DocCommentTable> comments = new HashMap<>();
  /** Null outside a processor's call. */
  private Conduct conduct;
  private boolean isPaused;
  /** A hash of the syntax trees from before the processor could edit them; null while it cannot. */
  private String trees;

  ElementWatch(Context context) {
    this.context = context;
    context.put(JavacTrees.class, (JavacTrees) null);
    new WatchedTrees(context);
  }

  void begin(Conduct actor) {
    for (ClassSymbol symbol : Symtab.instance(context).getAllClasses()) {
      if (isLoaded(symbol)) unread.add(symbol);
    }
    arm();
    for (Env<AttrContext> env : Enter.instance(context).getEnvs()) watchComments(env.toplevel);
    conduct = actor;
    // One that makes no promise may reach the trees through javac's internals.
    if (!actor.isDeclared || actor.readsCode) trees = hashTrees();
  }

  void end() {
    for (ClassSymbol symbol : unread) if (symbol.completer == this) symbol.completer = NULL_COMPLETER;
    // Those that were loaded during the call.
    for (ClassSymbol symbol : Symtab.instance(context).getAllClasses()) {
      if (!unread.contains(symbol) && isLoaded(symbol)) note(symbol);
    }
    if (trees != null && !trees.equals(hashTrees())) conduct.editsTrees = true;
    comments.forEach((unit, table) -> unit.docComments = table);
    comments.clear();
    unread.clear();
    noted.clear();
    trees = null;
    conduct = null;
  }

  <T> T unwatched(Supplier<T> work) {
    isPaused = true;
    try {
      return work.get();
    } finally {
      isPaused = false;
      arm();
    }
  }

  /** Notes an element's top-level class, and its supertypes, which javac can follow without a completer. */
  void note(Element element) {
    if (conduct == null || !(element instanceof Symbol)) return;
    ClassSymbol symbol = ((Symbol) element).enclClass();
    if (symbol == null || !noted.add(symbol) || symbols.isPlatform(symbol)) return;
    conduct.reads.add(symbol.outermostClass().flatname.toString());
    if (!(symbol.type instanceof Type.ClassType)) return;
    Type.ClassType type = (Type.ClassType) symbol.type;
    if (type.supertype_field != null) note(type.supertype_field.tsym);
    if (type.interfaces_field != null) for (Type parent : type.interfaces_field) note(parent.tsym);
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

  private boolean isLoaded(ClassSymbol symbol) {
    return symbol.completer == NULL_COMPLETER && symbol.members_field != null && !symbols.isPlatform(symbol);
  }

  private void arm() {
    for (ClassSymbol symbol : unread) if (symbol.completer == NULL_COMPLETER) symbol.completer = this;
  }

  private void noteCode(Element element) {
    if (conduct == null) return;
    note(element);
    conduct.readsCode = true;
    if (trees == null) trees = hashTrees();
  }

  /** A comment is looked up without the completer. The table's methods differ between JDKs, hence the proxy. */
  private void watchComments(JCCompilationUnit unit) {
    if (comments.containsKey(unit)) return;
    DocCommentTable table = unit.docComments;
    comments.put(unit, table);
    if (table == null) return;
    InvocationHandler handler = (proxy, method, arguments) -> {
      for (JCTree tree : unit.defs) if (tree instanceof JCTree.JCClassDecl) note(((JCTree.JCClassDecl) tree).sym);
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
    for (JCCompilationUnit unit : comments.keySet()) hash.add(SourceHashes.ofTree(unit));
    return hash.toString();
  }
}

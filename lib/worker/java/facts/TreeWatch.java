package gulpantjavac.facts;

import com.sun.source.util.TreePath;
import com.sun.tools.javac.api.JavacTrees;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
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
import java.util.Map;
import java.util.function.Consumer;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;

/** Records the syntax trees and comments that a processor asks for, and whether it edits a tree. */
final class TreeWatch {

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

    // A name in a tree leads straight to a member of another class, whose completer is not called.
    @Override
    public Symbol getElement(TreePath path) {
      Symbol element = super.getElement(path);
      onRead.accept(element);
      return element;
    }
  }

  private final Context context;
  private final Consumer<Element> onRead;
  private final Map<JCCompilationUnit, DocCommentTable> originalComments = new HashMap<>();
  /** The activity of the processor that is being called, or null between calls. */
  private ProcessorActivity activity;
  /** A hash of the syntax trees from before the processor could edit them, or null while it has no access to them. */
  private String treesHash;

  /** `onRead` is told of each element that the processor reaches through a tree or a comment. */
  TreeWatch(Context context, Consumer<Element> onRead) {
    this.context = context;
    this.onRead = onRead;
    // JavacTrees registers itself in the context when it is created, and the context refuses a second value.
    context.put(JavacTrees.class, (JavacTrees) null);
    new WatchedTrees(context);
  }

  /** Starts recording for one call of a processor. */
  void begin(ProcessorActivity processorActivity) {
    for (Env<AttrContext> env : Enter.instance(context).getEnvs()) watchComments(env.toplevel);
    activity = processorActivity;
    // A processor that is not declared incremental may reach the trees through javac's internals, and one that asked
    // for a tree earlier may have kept it.
    if (!activity.isDeclaredIncremental || !activity.trees.isEmpty()) treesHash = hashTrees();
  }

  /** Records whether the processor edited a tree, and gives javac its own comment tables back. */
  void end() {
    if (treesHash != null && !treesHash.equals(hashTrees())) activity.editsTrees = true;
    originalComments.forEach((unit, table) -> unit.docComments = table);
    originalComments.clear();
    treesHash = null;
    activity = null;
  }

  private void noteTree(Element element) {
    if (activity == null || !(element instanceof Symbol)) return;
    onRead.accept(element);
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
      for (JCTree.JCClassDecl tree : Symbols.topLevelClasses(unit)) onRead.accept(tree.sym);
      try {
        return method.invoke(table, arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    };
    Class<?>[] type = { DocCommentTable.class };
    unit.docComments = (DocCommentTable) Proxy.newProxyInstance(TreeWatch.class.getClassLoader(), type, handler);
  }

  private String hashTrees() {
    Hash hash = new Hash();
    for (JCCompilationUnit unit : originalComments.keySet()) hash.add(SyntaxHashes.ofTree(unit));
    return hash.toString();
  }
}

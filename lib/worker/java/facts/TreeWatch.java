package gulpantjavac.facts;

import com.sun.source.util.TreePath;
import com.sun.tools.javac.api.JavacTrees;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.comp.AttrContext;
import com.sun.tools.javac.comp.Enter;
import com.sun.tools.javac.comp.Env;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.util.Context;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.lang.model.element.Element;

/** Records the syntax trees and comments that a processor asks for, and whether it edits a tree. */
final class TreeWatch {

  /** These methods of javac look for an element's tree, but hand out only its comment or show its position. */
  private static final Set<String> WITHOUT_BODIES = Set.of("getDocComment", "getDocCommentKind", "printMessage");

  /** Records the elements that a processor finds in trees. The class is public, as processors may call it by reflection. */
  public final class WatchedTrees extends JavacTrees {

    WatchedTrees(Context context) {
      super(context);
    }

    // A name in a tree leads straight to a member of another class, whose completer is not called.
    @Override
    public Symbol getElement(TreePath path) {
      Symbol element = super.getElement(path);
      onRead.accept(element);
      return element;
    }
  }

  /**
   * Replaces javac's table of the classes that it has read from source. Each way from an element to its tree or its
   * comment leads through that table, whether by the public API or by javac's internals.
   */
  @SuppressWarnings("serial")
  private final class WatchedEnvironments extends HashMap<Symbol, Env<AttrContext>> {

    @Override
    public Env<AttrContext> get(Object symbol) {
      Env<AttrContext> env = super.get(symbol);
      if (activity == null || symbol == null) return env;
      if (isForCommentOrPosition()) onRead.accept((Symbol) symbol);
      else noteTree((Symbol) symbol, env);
      return env;
    }

    @Override
    public Collection<Env<AttrContext>> values() {
      if (activity != null) {
        activity.opensSources = true;
        forEach(TreeWatch.this::noteTree);
      }
      return super.values();
    }
  }

  private final Consumer<Element> onRead;
  private final WatchedEnvironments environments = new WatchedEnvironments();
  /** The checksums of the trees that the processor may edit in the current call, from before it could do so. */
  private final Map<JCCompilationUnit, Long> checksums = new HashMap<>();
  /** The activity of the processor that is being called, or null between calls. */
  private ProcessorActivity activity;

  /** `onRead` is told of each element that the processor reaches through a tree or a comment. */
  @SuppressWarnings("unchecked")
  TreeWatch(Context context, Consumer<Element> onRead) throws ReflectiveOperationException {
    this.onRead = onRead;
    Object table = PrivateFields.of(Enter.class, "typeEnvs").get(Enter.instance(context));
    Field map = PrivateFields.of(table.getClass(), "map");
    environments.putAll((Map<Symbol, Env<AttrContext>>) map.get(table));
    map.set(table, environments);
    // JavacTrees registers itself in the context when it is created, and the context refuses a second value.
    context.put(JavacTrees.class, (JavacTrees) null);
    new WatchedTrees(context);
  }

  /** Starts recording for one call of a processor. */
  void begin(ProcessorActivity processorActivity) {
    // A processor may have kept a tree from an earlier call. One that is not trusted may find any by its own means.
    for (JCCompilationUnit unit : processorActivity.units) takeChecksum(unit);
    if (!processorActivity.isTrusted) for (Env<AttrContext> env : environments.values()) takeChecksum(env.toplevel);
    activity = processorActivity;
  }

  /** Records whether the processor edited a tree. */
  void end() {
    checksums.forEach((unit, before) -> activity.editsTrees |= before != TreeChecksum.ofAll(unit));
    checksums.clear();
    activity = null;
  }

  private static boolean isForCommentOrPosition() {
    return StackWalker.getInstance().walk(frames ->
      frames
        .dropWhile(frame -> frame.getClassName().startsWith(TreeWatch.class.getName()))
        .takeWhile(frame -> frame.getClassName().startsWith("com.sun.tools.javac."))
        .anyMatch(frame -> WITHOUT_BODIES.contains(frame.getMethodName()))
    );
  }

  /** `env` is null for a class that javac has read from a class file. */
  private void noteTree(Symbol symbol, Env<AttrContext> env) {
    onRead.accept(symbol);
    ClassSymbol owner = symbol.outermostClass();
    if (owner != null) activity.trees.add(owner.flatname.toString());
    if (env == null) return;
    activity.units.add(env.toplevel);
    takeChecksum(env.toplevel);
  }

  private void takeChecksum(JCCompilationUnit unit) {
    checksums.computeIfAbsent(unit, TreeChecksum::ofAll);
  }
}

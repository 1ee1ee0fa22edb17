package gulpantjavac.facts;

import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskEvent.Kind;
import com.sun.source.util.TaskListener;
import com.sun.tools.javac.api.MultiTaskListener;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.comp.AttrContext;
import com.sun.tools.javac.comp.Env;
import com.sun.tools.javac.comp.Todo;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.TreeScanner;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.JavaFileObject;

/** Follows one compilation, keeps neighbours out of it, and writes what it learnt about each compiled source. */
final class Collector implements TaskListener {

  private final Context context;
  private final SourceList list;
  private final Map<JavaFileObject, SourceFacts> facts = new LinkedHashMap<>();
  private final Set<JavaFileObject> neighbours = new HashSet<>();
  private final Set<String> declared = new HashSet<>();
  private final List<JCCompilationUnit> entered = new ArrayList<>();
  private final Symbols symbols = new Symbols();
  private TreeScanner stripper;
  private boolean parsing;
  private boolean introduced;
  /** What else looks at the sources, or null. An observer may read anything, so no facts are reported beside one. */
  private String observer;

  /** The files that processors ask for; null when that cannot be watched. */
  private Object requested = Set.of();

  Collector(Context context, SourceList list) {
    this.context = context;
    this.list = list;
  }

  @Override
  public void started(TaskEvent event) {
    if (event.getKind() == Kind.ANNOTATION_PROCESSING) {
      observer = "processor";
      requested = OptionalPart.install("FilerWatch", context);
    }
    if (observer == null && MultiTaskListener.instance(context).getTaskListeners().size() > 1) observer = "plugin";
    if (event.getKind() == Kind.PARSE && !parsing) {
      parsing = true;
      if (observer == null) OptionalPart.install("LeanParsers", context);
    }
    if (event.getKind() != Kind.ENTER) return;
    JCCompilationUnit unit = (JCCompilationUnit) event.getCompilationUnit();
    SourceList.Source listed = list.sources.get(unit.sourcefile.getName());
    if (listed == null || listed.inBatch) facts.put(unit.sourcefile, new SourceFacts(context, symbols, unit));
    else if (neighbours.add(unit.sourcefile)) strip(unit);
    // Modules are set up by the time the first listed file is entered.
    if (listed != null && !introduced) {
      introduced = true;
      new Neighbours(context, symbols.neighbours).introduce(list, declared);
    }
  }

  @Override
  public void finished(TaskEvent event) {
    Kind kind = event.getKind();
    SourceFacts source = facts.get(event.getSourceFile());
    if (kind == Kind.PARSE) {
      if (!introduced) declared.addAll(SourceFacts.declares((JCCompilationUnit) event.getCompilationUnit()));
    } else if (kind == Kind.ENTER) {
      if (observer == null) entered.add((JCCompilationUnit) event.getCompilationUnit());
      if (source != null) dequeueNeighbours();
    } else if (kind == Kind.ANALYZE) {
      // Trees are complete now, and are rewritten right after.
      if (source != null && observer == null && !failed()) source.analysed((ClassSymbol) event.getTypeElement());
      dequeueNeighbours();
    } else if (kind == Kind.GENERATE) {
      if (source != null) source.generated((ClassSymbol) event.getTypeElement());
      dequeueNeighbours();
    } else if (kind == Kind.COMPILATION && !failed()) {
      report();
    }
  }

  private void strip(JCCompilationUnit unit) {
    if (stripper == null) stripper = (TreeScanner) OptionalPart.install("BodyStripper", context);
    if (stripper != null) unit.accept(stripper);
  }

  /** javac queues every source it reads for compiling; of a neighbour, only the declarations are wanted. */
  private void dequeueNeighbours() {
    if (neighbours.isEmpty()) return;
    Todo queue = Todo.instance(context);
    Set<JavaFileObject> wanted = new HashSet<>();
    for (Env<AttrContext> env : queue) wanted.add(env.toplevel.sourcefile);
    if (wanted.removeAll(neighbours)) queue.retainFiles(wanted);
  }

  /** As the source list spells it. */
  private String pathOf(JavaFileObject file) {
    SourceList.Source listed = list.sources.get(file.getName());
    return listed == null ? file.getName() : listed.path;
  }

  private boolean failed() {
    return Log.instance(context).nerrors > 0;
  }

  private void report() {
    Map<String, Object> sources = new LinkedHashMap<>();
    for (Map.Entry<JavaFileObject, SourceFacts> entry : facts.entrySet()) {
      sources.put(pathOf(entry.getKey()), entry.getValue().finish(observer == null));
    }
    Map<String, Hash> permitsOrders = new LinkedHashMap<>();
    for (JCCompilationUnit unit : entered) {
      Hash order = InferredPermits.orderIn(unit);
      if (order != null) permitsOrders.put(pathOf(unit.sourcefile), order);
    }
    Map<String, Object> report = new LinkedHashMap<>();
    if (observer != null) report.put("observer", observer);
    if (requested != null) report.put("requested", requested);
    report.put("sources", sources);
    report.put("permitsOrders", permitsOrders);
    try {
      Files.writeString(list.report, Json.write(new StringBuilder(1 << 16), report));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

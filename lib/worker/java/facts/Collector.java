package gulpantjavac.facts;

import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskEvent.Kind;
import com.sun.source.util.TaskListener;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.JavaFileObject;

/** Follows one compilation, keeps neighbours out of it, and writes what it learnt about each compiled source. */
final class Collector implements TaskListener {

  private static final int REPORT_CAPACITY = 64 * 1024;

  private final Context context;
  private final SourceList sourceList;
  private final Map<JavaFileObject, SourceFacts> facts = new LinkedHashMap<>();
  private final Map<JavaFileObject, JCCompilationUnit> neighbours = new HashMap<>();
  private final Set<String> declaredClasses = new HashSet<>();
  private final Set<JCCompilationUnit> entered = new LinkedHashSet<>();
  private final Symbols symbols = new Symbols();
  private TreeScanner stripper;
  /** How many sources had been entered when the queue was last cleared, on each of the two occasions. */
  private int enteredAtLastEnterEvent;
  private int enteredAtLastClassEvent;
  private boolean hasStartedParsing;
  private boolean hasRegisteredNeighbours;
  private boolean wantsFacts;
  private boolean hasProcessors;
  /** The rounds of annotation processing have begun, and not ended. */
  private boolean isProcessing;
  /** Null without processors, and on a JDK where they cannot be watched. */
  private ProcessorWatchApi watch;

  Collector(Context context, SourceList sourceList) {
    this.context = context;
    this.sourceList = sourceList;
  }

  @Override
  public void started(TaskEvent event) {
    Kind kind = event.getKind();
    if (kind == Kind.COMPILATION) {
      symbols.hasPlugin = !Plugins.named(context).isEmpty() || !Plugins.listening(context).isEmpty();
      wantsFacts = Plugins.areKnown(context);
    } else if (kind == Kind.ANNOTATION_PROCESSING) {
      hasProcessors = true;
      isProcessing = true;
      watch = (ProcessorWatchApi) OptionalPart.install("ProcessorWatch", context);
    } else if (kind == Kind.ANNOTATION_PROCESSING_ROUND) {
      if (watch != null) watch.startRound();
    } else if (kind == Kind.PARSE && !hasStartedParsing) {
      hasStartedParsing = true;
      if (!symbols.hasPlugin && !hasProcessors) OptionalPart.install("LeanParsers", context);
    } else if (kind == Kind.ENTER) {
      onEnter((JCCompilationUnit) event.getCompilationUnit());
    }
  }

  @Override
  public void finished(TaskEvent event) {
    Kind kind = event.getKind();
    SourceFacts source = facts.get(event.getSourceFile());
    if (kind == Kind.PARSE) {
      if (!hasRegisteredNeighbours) onParsed((JCCompilationUnit) event.getCompilationUnit());
    } else if (kind == Kind.ENTER) {
      if (source != null && !isProcessing && entered.size() > enteredAtLastEnterEvent) {
        enteredAtLastEnterEvent = entered.size();
        dequeueNeighbours();
      }
    } else if (kind == Kind.ANNOTATION_PROCESSING) {
      isProcessing = false;
      wantsFacts = Plugins.areKnown(context);
      for (JCCompilationUnit unit : neighbours.values()) strip(unit);
      dequeueNeighbours();
    } else if (kind == Kind.ANALYZE) {
      // Trees are complete now, and are rewritten right after.
      if (source != null && wantsFacts && !hasErrors()) source.analysed((ClassSymbol) event.getTypeElement());
      dequeueNewNeighbours();
    } else if (kind == Kind.GENERATE) {
      if (source != null) source.generated((ClassSymbol) event.getTypeElement());
      dequeueNewNeighbours();
    } else if (kind == Kind.COMPILATION) {
      if (!hasErrors()) report();
      else if (watch != null || symbols.hasPlugin) reportFailure();
    }
  }

  /** The facts of a failed batch tell whether its errors are real. That spares running Lombok on every source. */
  private void reportFailure() {
    if (!hasRegisteredNeighbours || !wantsFacts || !sourceList.hasNeighbours) return;
    try {
      for (SourceFacts source : facts.values()) source.analyseRest();
      report();
    } catch (RuntimeException | AssertionError tooBroken) {
      // With no report, the errors are checked the slow way.
    }
  }

  /** A source that javac was given. Emptying a neighbour's methods at once saves holding them all. */
  private void onParsed(JCCompilationUnit unit) {
    declaredClasses.addAll(SourceFacts.declares(unit));
    SourceList.ListedSource listed = sourceList.find(unit.sourcefile.getName());
    if (listed != null && !listed.inBatch && !hasProcessors) strip(unit);
  }

  private void onEnter(JCCompilationUnit unit) {
    // Each round of annotation processing enters all sources again.
    if (!entered.add(unit)) return;
    SourceList.ListedSource listed = sourceList.find(unit.sourcefile.getName());
    if (listed == null || listed.inBatch) {
      facts.put(unit.sourcefile, new SourceFacts(context, symbols, unit, watch));
    } else {
      neighbours.put(unit.sourcefile, unit);
      if (!isProcessing) strip(unit);
    }
    // Modules are set up by the time the first listed file is entered.
    if (listed != null && !hasRegisteredNeighbours) {
      hasRegisteredNeighbours = true;
      new Neighbours(context, symbols.neighbours, declaredClasses).register(sourceList, hasProcessors);
    }
  }

  private void strip(JCCompilationUnit unit) {
    // A plugin would find fault with the emptied methods.
    if (symbols.hasPlugin) return;
    if (stripper == null) stripper = (TreeScanner) OptionalPart.install("BodyStripper", context);
    if (stripper != null) unit.accept(stripper);
  }

  /** Between classes, all that has been entered is queued. Going through the queue each time would take quadratic time. */
  private void dequeueNewNeighbours() {
    if (entered.size() > enteredAtLastClassEvent) dequeueNeighbours();
    enteredAtLastClassEvent = entered.size();
  }

  /** javac queues every source it reads for compiling; of a neighbour, only the declarations are wanted. */
  private void dequeueNeighbours() {
    if (neighbours.isEmpty()) return;
    Todo queue = Todo.instance(context);
    Set<JavaFileObject> wanted = new HashSet<>();
    for (Env<AttrContext> env : queue) wanted.add(env.toplevel.sourcefile);
    if (wanted.removeAll(neighbours.keySet())) queue.retainFiles(wanted);
  }

  /** As the source list spells it. */
  private String pathOf(JavaFileObject file) {
    SourceList.ListedSource listed = sourceList.find(file.getName());
    return listed == null ? file.getName() : listed.path;
  }

  private boolean hasErrors() {
    return Log.instance(context).nerrors > 0;
  }

  private void report() {
    Map<String, Object> sources = new LinkedHashMap<>();
    for (Map.Entry<JavaFileObject, SourceFacts> entry : facts.entrySet()) {
      sources.put(pathOf(entry.getKey()), entry.getValue().finish());
    }
    Map<String, Hash> permitsOrders = new LinkedHashMap<>();
    for (JCCompilationUnit unit : entered) {
      Hash order = InferredPermits.orderIn(unit);
      if (order != null) permitsOrders.put(pathOf(unit.sourcefile), order);
    }
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("plugins", Plugins.named(context));
    report.put("listeners", Plugins.listening(context));
    report.put("hasProcessors", hasProcessors);
    if (watch != null) watch.addTo(report);
    report.put("sources", sources);
    List<String> read = new ArrayList<>();
    for (JavaFileObject file : neighbours.keySet()) read.add(pathOf(file));
    report.put("neighbours", read);
    report.put("permitsOrders", permitsOrders);
    try {
      Files.writeString(sourceList.reportFile, Json.write(new StringBuilder(REPORT_CAPACITY), report));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

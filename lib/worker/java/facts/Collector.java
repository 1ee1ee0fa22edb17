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
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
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

/**
 * Listens to one run of javac. It keeps javac from compiling the neighbours, which are the build's sources outside the
 * batch. At the end it writes the report, with the facts of each compiled source. lib/worker/plugin.ts describes the
 * report's fields.
 */
final class Collector implements TaskListener {

  private static final int REPORT_CAPACITY = 64 * 1024;

  private final Context context;
  private final SourceList sourceList;
  /** The facts of the sources that javac compiles. */
  private final Map<JavaFileObject, SourceFacts> facts = new LinkedHashMap<>();
  /** The neighbours that javac has read as source. */
  private final Map<JavaFileObject, JCCompilationUnit> neighbours = new HashMap<>();
  /** The top-level classes that the sources on javac's command line declare. Neighbours adds its own. */
  private final Set<String> declaredClasses = new HashSet<>();
  private final Set<JCCompilationUnit> entered = new LinkedHashSet<>();
  private final Symbols symbols = new Symbols();
  private TreeScanner stripper;
  /** The size of `entered` when neighbours were last taken off javac's queue after an ENTER event. */
  private int enteredAtLastEnterEvent;
  /** The size of `entered` when javac last finished analysing or generating a class. */
  private int enteredAtLastClassEvent;
  private boolean hasStartedParsing;
  private boolean hasRegisteredNeighbours;
  /** False when an unknown plugin takes part, whose trees our scanners may not understand. */
  private boolean wantsFacts;
  private boolean hasProcessors;
  /** True from the start of the first round of annotation processing to the end of the last. */
  private boolean isProcessing;
  /** The watch over processors. It is null without processors, and on a JDK where they cannot be watched. */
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
      OptionalPart.install("LazyJars", context);
    } else if (kind == Kind.ANNOTATION_PROCESSING) {
      hasProcessors = true;
      isProcessing = true;
      watch = (ProcessorWatchApi) OptionalPart.install("ProcessorWatch", context);
    } else if (kind == Kind.ANNOTATION_PROCESSING_ROUND) {
      for (SourceFacts source : facts.values()) source.startRound();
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
    } else if (kind == Kind.ANNOTATION_PROCESSING_ROUND) {
      if (watch != null) watch.finishRound();
    } else if (kind == Kind.ANNOTATION_PROCESSING) {
      isProcessing = false;
      for (SourceFacts processed : facts.values()) processed.processed();
      wantsFacts = Plugins.areKnown(context);
      for (JCCompilationUnit unit : neighbours.values()) strip(unit);
      dequeueNeighbours();
    } else if (kind == Kind.ANALYZE) {
      // Facts must be taken now: the class's trees are fully attributed, and javac rewrites them right after.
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

  /**
   * Reports the facts of a batch that failed. They let the planner tell whether the errors are real, without running
   * Lombok on every source.
   */
  private void reportFailure() {
    if (!hasRegisteredNeighbours || !wantsFacts || !sourceList.hasNeighbours) return;
    // Taking facts evaluates constants that javac never came to. A clean build would not report their errors.
    Log log = Log.instance(context);
    PrintWriter errors = log.getWriter(Log.WriterKind.ERROR);
    log.setWriter(Log.WriterKind.ERROR, new PrintWriter(Writer.nullWriter()));
    try {
      for (SourceFacts source : facts.values()) source.analyseRest();
      report();
    } catch (RuntimeException | AssertionError tooBroken) {
      // Without a report, the planner checks the errors the slow way, by having javac read every source.
    } finally {
      log.setWriter(Log.WriterKind.ERROR, errors);
    }
  }

  /**
   * Handles a source on javac's command line. Unless processors need to see them, a neighbour's method bodies are
   * stripped at once, so that the bodies of all neighbours are never in memory together.
   */
  private void onParsed(JCCompilationUnit unit) {
    declaredClasses.addAll(SourceFacts.declares(unit));
    SourceList.ListedSource listed = sourceList.find(unit.sourcefile.getName());
    if (listed != null && !listed.inBatch && (!hasProcessors || listed.skipsBodies)) strip(unit);
  }

  private void onEnter(JCCompilationUnit unit) {
    // Each round of annotation processing enters all sources again.
    if (!entered.add(unit)) return;
    SourceList.ListedSource listed = sourceList.find(unit.sourcefile.getName());
    if (listed == null || listed.inBatch) {
      facts.put(unit.sourcefile, new SourceFacts(context, symbols, unit, watch));
    } else {
      neighbours.put(unit.sourcefile, unit);
      if (!isProcessing || listed.skipsBodies) strip(unit);
    }
    // Registering the neighbours needs javac's modules, which are set up by the time it enters a listed source.
    if (listed != null && !hasRegisteredNeighbours) {
      hasRegisteredNeighbours = true;
      new Neighbours(context, symbols.neighbours, declaredClasses).register(sourceList, hasProcessors);
    }
  }

  private void strip(JCCompilationUnit unit) {
    // Another plugin would report problems in the stripped methods, so they stay whole when one takes part.
    if (symbols.hasPlugin) return;
    if (stripper == null) stripper = (TreeScanner) OptionalPart.install("BodyStripper", context);
    if (stripper != null) unit.accept(stripper);
  }

  /**
   * Takes neighbours off javac's queue if more sources were entered since the last class. Between two classes, every
   * entered source is in the queue. Going through the queue after each class would take quadratic time.
   */
  private void dequeueNewNeighbours() {
    if (entered.size() > enteredAtLastClassEvent) dequeueNeighbours();
    enteredAtLastClassEvent = entered.size();
  }

  /**
   * Takes the neighbours off javac's queue. javac queues every source that it reads for compiling, but only the
   * declarations of a neighbour are needed.
   */
  private void dequeueNeighbours() {
    if (neighbours.isEmpty()) return;
    Todo queue = Todo.instance(context);
    Set<JavaFileObject> wanted = new HashSet<>();
    for (Env<AttrContext> env : queue) wanted.add(env.toplevel.sourcefile);
    if (wanted.removeAll(neighbours.keySet())) queue.retainFiles(wanted);
  }

  /** Returns a file's path as the source list spells it, or javac's name for a file that is not listed. */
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

package gulpantjavac.facts;

import com.sun.tools.javac.code.Source;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.processing.JavacProcessingEnvironment;
import com.sun.tools.javac.util.Context;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.Processor;
import javax.lang.model.element.TypeElement;

/**
 * Records what annotation processors read, and keeps them idle when the source list says so. It puts a WatchedProcessor
 * between javac and each processor. The processing environment and its Filer stay javac's own, because a wrapper around
 * either switches Lombok off. This is an optional part.
 */
final class ProcessorWatch implements ProcessorWatchApi {

  private final Context context;
  private final JavacProcessingEnvironment environment;
  private final SourceList sourceList;
  private final URL[] processorPath;
  private final Field processorField;
  private final OutputWatch outputs;
  private final IdleOutputs idleOutputs;
  private final ResourceWatch resources;
  private final ElementWatch elements;
  /** The wrapper of each processor, by the ProcessorState in which javac keeps that processor. */
  private final Map<Object, WatchedProcessor> processors = new LinkedHashMap<>();
  /** The processor that javac is initialising. */
  private WatchedProcessor starting;

  private ProcessorWatch(Context context) throws ReflectiveOperationException {
    this.context = context;
    environment = JavacProcessingEnvironment.instance(context);
    sourceList = context.get(SourceList.class);
    processorPath = ((URLClassLoader) environment.getProcessorClassLoader()).getURLs();
    Class<?> type = JavacProcessingEnvironment.class;
    processorField = PrivateFields.of(Class.forName(type.getName() + "$ProcessorState"), "processor");
    Field discovered = PrivateFields.of(type, "discoveredProcs");
    Field statesField = PrivateFields.of(discovered.getType(), "procStateList");
    Field iteratorField = PrivateFields.of(discovered.getType(), "processorIterator");
    Field unmatchedOptions = PrivateFields.of(type, "unmatchedProcessorOptions");
    outputs = new OutputWatch(context);
    idleOutputs = new IdleOutputs(context, outputs);
    resources = new ResourceWatch(context, outputs);
    elements = new ElementWatch(context, resources);

    // Another plugin shares the processors' class loader, which must then stay. Once the loader is replaced, javac has
    // to discover the processors again.
    if (Plugins.named(context).isEmpty() && resources.watchLoader()) {
      discovered.set(environment, null);
      environment.setProcessors(null);
    }
    intercept(discovered.get(environment), statesField, iteratorField);
    // javac warns about options that no processor knows. That can be judged only when all processors run.
    boolean hasIdle = sourceList.idleProcessors != null || sourceList.previousRun.hasIdleProcessors();
    if (hasIdle) ((Set<?>) unmatchedOptions.get(environment)).clear();
  }

  static ProcessorWatchApi install(Context context) throws ReflectiveOperationException {
    return new ProcessorWatch(context);
  }

  /**
   * Hooks into javac's discovery of processors, so that their initialisation is watched too. javac takes each processor
   * from an iterator, initialises it, and adds its ProcessorState to a list. This replaces both the iterator and the
   * list.
   */
  @SuppressWarnings({ "serial", "unchecked" })
  private void intercept(Object discovered, Field statesField, Field iteratorField) {
    Iterator<Processor> found = (Iterator<Processor>) PrivateFields.get(iteratorField, discovered);
    Iterator<Processor> watched = new Iterator<>() {
      @Override
      public boolean hasNext() {
        return found.hasNext();
      }

      @Override
      public Processor next() {
        starting = new WatchedProcessor(found.next(), sourceList, elements, resources, outputs);
        idleOutputs.writeBefore(starting.name());
        if (starting.isWatched()) decideTrust(starting);
        starting.begin();
        return starting.real;
      }
    };
    List<Object> states = new ArrayList<>() {
      @Override
      public boolean add(Object state) {
        wrap(state, starting);
        return super.add(state);
      }
    };
    PrivateFields.set(iteratorField, discovered, watched);
    PrivateFields.set(statesField, discovered, states);
  }

  private void decideTrust(WatchedProcessor processor) {
    ProcessorActivity activity = processor.activity;
    activity.isDeclaredIncremental = resources.isDeclaredIncremental(processor.real);
    activity.isTrusted = activity.isDeclaredIncremental || ProcessorCode.keepsToApi(processor.real, processorPath);
  }

  /** Puts the wrapper in the place of a processor that javac has just initialised. */
  private void wrap(Object state, WatchedProcessor processor) {
    processor.initialised();
    // Lombok replaces the Filer's file manager as it starts, so the Filer may have to be watched anew.
    resources.watchFiler();
    // Once the wrapper is called, javac gets the real processor back until the next round, so that javac's messages
    // name the right class.
    processor.onCall = new Runnable() {
      @Override
      public void run() {
        PrivateFields.set(processorField, state, processor.real);
        idleOutputs.writeBefore(processor.name());
      }
    };
    processors.put(state, processor);
    PrivateFields.set(processorField, state, processor);
  }

  @Override
  public void startRound() {
    outputs.round++;
    idleOutputs.startRound();
    for (Map.Entry<Object, WatchedProcessor> entry : processors.entrySet()) {
      PrivateFields.set(processorField, entry.getKey(), entry.getValue());
    }
  }

  @Override
  public void finishRound() {
    idleOutputs.finishRound();
  }

  @Override
  public void addAnnotations(ClassSymbol topLevel, Set<String> names) {
    Set<TypeElement> present = new HashSet<>();
    new JavacProcessingEnvironment.ComputeAnnotationSet(environment.getElementUtils()).scan(topLevel, present);
    for (TypeElement annotation : present) names.add(annotation.getQualifiedName().toString());
  }

  @Override
  public void addTo(Map<String, Object> report) {
    List<Object> records = new ArrayList<>();
    List<String> treeEditors = new ArrayList<>();
    List<String> classWriters = new ArrayList<>();
    findLibraries();
    boolean takesPaths = false;
    boolean readsAnyResource = false;
    for (WatchedProcessor processor : processors.values()) {
      ProcessorActivity activity = processor.activity;
      records.add(activity.toMap(processor.name()));
      if (activity.editsTrees) treeEditors.add(processor.name());
      if (activity.writesClasses) classWriters.add(processor.name());
      takesPaths |= activity.takesPaths;
      readsAnyResource |= activity.takesPaths && !activity.isDeclaredIncremental;
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("processors", records);
    fields.put("treeEditors", treeEditors);
    fields.put("classWriters", classWriters);
    fields.put("rounds", outputs.round);
    fields.put("lacksIdleOutputs", idleOutputs.hasFailed);
    fields.put("resources", resources.requested);
    fields.put("code", resources.code);
    fields.put("takesPaths", takesPaths);
    fields.put("readsAnyResource", readsAnyResource);
    fields.put("hasVar", Source.instance(context).compareTo(Source.lookup("10")) >= 0);
    report.put("watched", fields);
  }

  /**
   * Finds the libraries of the processors that have run. That takes time, and so is left out for a lone processor, for one that
   * is not trusted anyway, and for one whose previous record still holds them.
   */
  private void findLibraries() {
    List<WatchedProcessor> watched = new ArrayList<>(processors.values());
    watched.removeIf(processor -> !processor.isWatched());
    if (watched.size() < 2) return;
    for (WatchedProcessor processor : watched) {
      ProcessorActivity activity = processor.activity;
      if (!activity.isTrusted || sourceList.previousRun.processors.containsKey(processor.name())) continue;
      activity.libraries = ProcessorCode.librariesOf(processor.real, processorPath, !activity.isDeclaredIncremental);
    }
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.code.Source;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.processing.JavacProcessingEnvironment;
import com.sun.tools.javac.util.Context;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.Processor;
import javax.lang.model.element.TypeElement;

/**
 * Learns what annotation processors read, and keeps them idle when the source list says so. It stands between javac and
 * each processor. The environment and its Filer stay javac's own, as a wrapper around either switches Lombok off.
 */
final class ProcessorWatch implements Watch {

  private final Context context;
  private final JavacProcessingEnvironment environment;
  private final Map<String, Boolean> idle;
  private final Field processorField;
  private final ResourceWatch resources;
  private final ElementWatch elements;
  /** By javac's record of each. */
  private final Map<Object, WatchedProcessor> processors = new LinkedHashMap<>();

  @SuppressWarnings("serial")
  private ProcessorWatch(Context context) throws ReflectiveOperationException {
    this.context = context;
    environment = JavacProcessingEnvironment.instance(context);
    idle = context.get(SourceList.class).idleProcessors;
    Class<?> type = JavacProcessingEnvironment.class;
    processorField = Fields.of(Class.forName(type.getName() + "$ProcessorState"), "processor");
    Field discovered = Fields.of(type, "discoveredProcs");
    Field states = Fields.of(discovered.getType(), "procStateList");
    Field unmatchedOptions = Fields.of(type, "unmatchedProcessorOptions");
    resources = new ResourceWatch(context);
    elements = new ElementWatch(context);

    // A plugin shares the processors' class loader, and must keep it.
    if (Plugins.named(context).isEmpty() && resources.watchLoader()) {
      discovered.set(environment, null);
      environment.setProcessors(null);
    }
    // javac adds a processor here as soon as it is initialised.
    states.set(
      discovered.get(environment),
      new ArrayList<Object>() {
        @Override
        public boolean add(Object state) {
          adopt(state);
          return super.add(state);
        }
      }
    );
    // Whether any processor knows an option is judged only when they see all sources.
    if (idle != null) ((Set<?>) unmatchedOptions.get(environment)).clear();
  }

  static Watch install(Context context) throws ReflectiveOperationException {
    return new ProcessorWatch(context);
  }

  private void adopt(Object state) {
    Processor real = (Processor) Fields.get(processorField, state);
    // Lombok replaces the Filer's file manager as it starts.
    resources.watchFiler();
    Conduct conduct = resources.newcomer();
    conduct.isDeclared = resources.isDeclared(real);
    WatchedProcessor watched = new WatchedProcessor(real, conduct, idle, elements, resources) {
      @Override
      void stepAside() {
        Fields.set(processorField, state, real);
      }
    };
    processors.put(state, watched);
    Fields.set(processorField, state, watched);
  }

  @Override
  public void startRound() {
    for (Map.Entry<Object, WatchedProcessor> entry : processors.entrySet()) {
      Fields.set(processorField, entry.getKey(), entry.getValue());
    }
  }

  @Override
  public void addAnnotations(ClassSymbol topLevel, Set<String> names) {
    Set<TypeElement> present = new HashSet<>();
    new JavacProcessingEnvironment.ComputeAnnotationSet(environment.getElementUtils()).scan(topLevel, present);
    for (TypeElement annotation : present) names.add(annotation.getQualifiedName().toString());
  }

  @Override
  public void addTo(Map<String, Object> report) {
    List<Object> called = new ArrayList<>();
    boolean takesPaths = false;
    for (WatchedProcessor processor : processors.values()) {
      Conduct conduct = processor.conduct;
      if (conduct.claims != null) called.add(conduct.toMap(processor.name));
      takesPaths |= conduct.takesPaths && !conduct.isDeclared;
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("processors", called);
    fields.put("resources", resources.requested);
    fields.put("code", resources.code);
    fields.put("takesPaths", takesPaths);
    fields.put("hasVar", Source.instance(context).compareTo(Source.lookup("10")) >= 0);
    report.put("watched", fields);
  }
}

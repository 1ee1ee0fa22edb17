package gulpantjavac.facts;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.TypeElement;

/** Takes javac's calls of a processor in the rounds, and passes them on under watch. */
final class WatchedProcessor extends AbstractProcessor {

  final Processor real;
  final ProcessorActivity activity = new ProcessorActivity();
  /** Called first in each round. */
  Runnable onCall;
  private final Map<String, Boolean> idle;
  private final ElementWatch elements;
  private final ResourceWatch resources;

  /** `idle` is SourceList.idleProcessors. */
  WatchedProcessor(Processor real, Map<String, Boolean> idle, ElementWatch elements, ResourceWatch resources) {
    this.real = real;
    this.idle = idle;
    this.elements = elements;
    this.resources = resources;
  }

  String name() {
    return real.getClass().getName();
  }

  /** From now on, whatever happens is this processor's doing. */
  void begin() {
    if (idle != null || isLombok()) return;
    activity.isDeclaredIncremental = resources.isDeclaredIncremental(real);
    resources.activity = activity;
    elements.begin(activity);
  }

  void end() {
    if (idle != null || isLombok()) return;
    elements.end();
    resources.activity = new ProcessorActivity();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    onCall.run();
    boolean claims;
    if (isLombok()) claims = real.process(annotations, round);
    else if (idle != null) claims = idle.getOrDefault(name(), false);
    else claims = processWatched(annotations, round);
    if (activity.claims == null) activity.claims = claims;
    return claims;
  }

  /** Lombok rewrites each source by itself, so it runs on any batch. lib/plan/lombok.ts has the exceptions. */
  private boolean isLombok() {
    return name().startsWith("lombok.");
  }

  private boolean processWatched(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (activity.claims == null) activity.annotations.addAll(real.getSupportedAnnotationTypes());
    begin();
    try {
      return real.process(watched(annotations), new WatchedRound(round, activity, elements));
    } finally {
      end();
    }
  }

  /** The order of several annotations depends on all the others in the round. */
  private <T> Set<T> watched(Set<T> annotations) {
    if (annotations.size() < 2) return annotations;
    return new AbstractSet<T>() {
      @Override
      public Iterator<T> iterator() {
        activity.listsAnnotations = true;
        return annotations.iterator();
      }

      @Override
      public boolean contains(Object annotation) {
        return annotations.contains(annotation);
      }

      @Override
      public int size() {
        return annotations.size();
      }
    };
  }
}

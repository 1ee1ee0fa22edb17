package gulpantjavac.facts;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.TypeElement;

/**
 * Wraps one annotation processor. It passes javac's calls on and records what the processor does in them. While
 * processors are idle, it answers javac itself, as the processor did last time.
 */
final class WatchedProcessor extends AbstractProcessor {

  final Processor real;
  final ProcessorActivity activity = new ProcessorActivity();
  /** A callback that runs at the start of each call of process(). */
  Runnable onCall;
  private final Map<String, Boolean> idle;
  private final ElementWatch elements;
  private final ResourceWatch resources;

  /** `idle` is SourceList.idleProcessors, and so is null when processors are to run. */
  WatchedProcessor(Processor real, Map<String, Boolean> idle, ElementWatch elements, ResourceWatch resources) {
    this.real = real;
    this.idle = idle;
    this.elements = elements;
    this.resources = resources;
  }

  String name() {
    return real.getClass().getName();
  }

  /** Starts recording. Until end(), whatever is read counts as read by this processor. */
  void begin() {
    if (idle != null || isLombok()) return;
    activity.isDeclaredIncremental = resources.isDeclaredIncremental(real);
    resources.activity = activity;
    elements.begin(activity);
  }

  /** Ends the recording of the initialisation, in which javac also asks what the processor supports. */
  void initialised() {
    if (idle == null && !isLombok()) activity.annotations.addAll(real.getSupportedAnnotationTypes());
    end();
  }

  private void end() {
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

  /**
   * Returns whether this is one of Lombok's processors, which are never idle or watched. Lombok rewrites each source
   * independently of the others, so it can run on any batch. lib/plan/lombok.ts has the exceptions.
   */
  private boolean isLombok() {
    return name().startsWith("lombok.");
  }

  private boolean processWatched(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    begin();
    try {
      return real.process(watched(annotations), new WatchedRound(round, activity, elements));
    } finally {
      end();
    }
  }

  /**
   * Wraps the round's annotations to record whether the processor iterates over several. Their order depends on all the
   * other annotations in the round.
   */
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

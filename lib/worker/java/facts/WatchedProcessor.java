package gulpantjavac.facts;

import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.TypeElement;

/** Takes javac's calls of a processor that is initialised already, and passes them on under watch. */
abstract class WatchedProcessor extends AbstractProcessor {

  final String name;
  final Conduct conduct;
  private final Processor real;
  private final Map<String, Boolean> idle;
  private final ElementWatch elements;
  private final ResourceWatch resources;

  /** `idle` is SourceList.idleProcessors. */
  WatchedProcessor(
    Processor real,
    Conduct conduct,
    Map<String, Boolean> idle,
    ElementWatch elements,
    ResourceWatch resources
  ) {
    this.real = real;
    this.conduct = conduct;
    this.idle = idle;
    this.elements = elements;
    this.resources = resources;
    name = real.getClass().getName();
  }

  /** Gives javac the real processor back until the next round, so that its messages have the right name. */
  abstract void stepAside();

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    stepAside();
    boolean claims;
    // Lombok edits each source by itself, so it runs on any batch. lib/plan/lombok.ts has the exceptions.
    if (name.startsWith("lombok.")) claims = real.process(annotations, round);
    else if (idle != null) claims = idle.getOrDefault(name, false);
    else claims = processWatched(annotations, round);
    if (conduct.claims == null) conduct.claims = claims;
    return claims;
  }

  private boolean processWatched(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (conduct.claims == null) conduct.annotations.addAll(real.getSupportedAnnotationTypes());
    Conduct outside = resources.blame(conduct);
    elements.begin(conduct);
    try {
      return real.process(annotations, new WatchedRound(round, conduct, elements));
    } finally {
      elements.end();
      resources.blame(outside);
    }
  }
}

package gulpantjavac.facts;

import java.util.AbstractSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.TypeElement;

/**
 * Wraps one annotation processor. It passes javac's calls on and records what the processor does in them. While the
 * processor is idle, it answers javac itself, as the processor did last time.
 */
final class WatchedProcessor extends AbstractProcessor {

  final Processor real;
  final ProcessorActivity activity = new ProcessorActivity();
  /** A callback that runs at the start of each call of process(). */
  Runnable onCall;
  private final SourceList sourceList;
  /** Whether the idle processor claims its annotations. It is null for a processor that runs. */
  private final Boolean idleClaims;
  private final ElementWatch elements;
  private final ResourceWatch resources;
  private final OutputWatch outputs;
  /** The system properties as they were when the current call began. */
  private Map<Object, Object> properties;

  WatchedProcessor(
    Processor real,
    SourceList sourceList,
    ElementWatch elements,
    ResourceWatch resources,
    OutputWatch outputs
  ) {
    this.real = real;
    this.sourceList = sourceList;
    this.elements = elements;
    this.resources = resources;
    this.outputs = outputs;
    idleClaims = sourceList.claimsIfIdle(name());
  }

  String name() {
    return real.getClass().getName();
  }

  boolean isWatched() {
    return idleClaims == null && !isLombok();
  }

  /** Starts recording. Until end(), whatever is read counts as read by this processor. */
  void begin() {
    if (!isWatched()) return;
    // Sources that others have closed meanwhile are not this processor's.
    outputs.collectSources(new ProcessorActivity());
    properties = new HashMap<>(System.getProperties());
    resources.activity = activity;
    elements.begin(activity);
  }

  /** Ends the recording of the initialisation, in which javac also asks what the processor supports. */
  void initialised() {
    if (isWatched()) activity.annotations.addAll(real.getSupportedAnnotationTypes());
    end();
    // javac also initialises an idle processor, which would then write these files a second time.
    activity.outputs.clear();
  }

  private void end() {
    if (!isWatched()) return;
    elements.end();
    resources.activity = new ProcessorActivity();
    outputs.collectSources(activity);
    activity.sharesState |= !properties.equals(new HashMap<>(System.getProperties()));
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    onCall.run();
    boolean claims;
    if (isLombok()) claims = real.process(annotations, LombokRound.of(round, sourceList));
    else if (idleClaims != null) claims = idleClaims;
    else claims = processWatched(annotations, round);
    if (activity.claims == null) activity.claims = claims;
    // Only the first answer is recorded, so a processor that answers otherwise later has to be asked.
    else if (!annotations.isEmpty() && claims != activity.claims) activity.sharesState = true;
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

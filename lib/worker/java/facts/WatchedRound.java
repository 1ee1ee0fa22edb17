package gulpantjavac.facts;

import java.lang.annotation.Annotation;
import java.util.Set;
import java.util.function.Supplier;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/** Wraps a round of annotation processing, to record which annotations and sources a processor asks for. */
final class WatchedRound implements RoundEnvironment {

  private static final String SPRING_COLLECTOR = "org.springframework.boot.configurationprocessor.MetadataCollector";

  private final RoundEnvironment real;
  private final ProcessorActivity activity;
  private final ElementWatch elements;

  WatchedRound(RoundEnvironment real, ProcessorActivity activity, ElementWatch elements) {
    this.real = real;
    this.activity = activity;
    this.elements = elements;
  }

  @Override
  public Set<? extends Element> getRootElements() {
    // Spring's MetadataCollector lists the sources only to tell which entries of an older metadata file to keep. Its
    // call therefore counts only if it found such a file.
    boolean isForMerging = new Throwable().getStackTrace()[1].getClassName().startsWith(SPRING_COLLECTOR);
    activity.listsSources |= !isForMerging || activity.findsMetadata;
    return real.getRootElements();
  }

  @Override
  public Set<? extends Element> getElementsAnnotatedWith(TypeElement annotation) {
    note(annotation);
    return search(() -> real.getElementsAnnotatedWith(annotation));
  }

  @Override
  public Set<? extends Element> getElementsAnnotatedWith(Class<? extends Annotation> annotation) {
    note(annotation);
    return search(() -> real.getElementsAnnotatedWith(annotation));
  }

  @Override
  public Set<? extends Element> getElementsAnnotatedWithAny(TypeElement... annotations) {
    for (TypeElement annotation : annotations) note(annotation);
    return search(() -> real.getElementsAnnotatedWithAny(annotations));
  }

  @Override
  public Set<? extends Element> getElementsAnnotatedWithAny(Set<Class<? extends Annotation>> annotations) {
    for (Class<?> annotation : annotations) note(annotation);
    return search(() -> real.getElementsAnnotatedWithAny(annotations));
  }

  @Override
  public boolean processingOver() {
    return real.processingOver();
  }

  @Override
  public boolean errorRaised() {
    return real.errorRaised();
  }

  @Override
  public String toString() {
    activity.listsSources = true;
    return real.toString();
  }

  private void note(TypeElement annotation) {
    activity.annotations.add(annotation.getQualifiedName().toString());
  }

  private void note(Class<?> annotation) {
    activity.annotations.add(String.valueOf(annotation.getCanonicalName()));
  }

  /**
   * Runs one of javac's searches, and records only the elements that it finds. The search looks at every class, but the
   * processor learns nothing about the others.
   */
  private Set<? extends Element> search(Supplier<Set<? extends Element>> search) {
    Set<? extends Element> found = elements.unwatched(search);
    for (Element element : found) elements.note(element);
    return found;
  }
}

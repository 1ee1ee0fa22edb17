package emitter;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/** Generates the source that an annotation spells out, so that a random program decides what is generated. */
@SupportedAnnotationTypes("emitter.Emitter.Source")
public class Emitter extends AbstractProcessor {

  public @interface Source {
    String name();

    String[] lines();

    /** A late source comes a round later, from an origin that is itself generated. */
    boolean isLate() default false;
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latest();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    for (Element origin : round.getElementsAnnotatedWith(Source.class)) {
      Source source = origin.getAnnotation(Source.class);
      String text = String.join("\n", source.lines());
      if (source.isLate()) {
        String literal = processingEnv.getElementUtils().getConstantExpression(text);
        String relay = "package relays; @emitter.Emitter.Source(name = \"%s\", lines = %s) class %s {}";
        write(
          "relays." + origin.getSimpleName(),
          relay.formatted(source.name(), literal, origin.getSimpleName()),
          origin
        );
      } else {
        write(source.name(), text, origin);
      }
    }
    return false;
  }

  private void write(String name, String text, Element origin) {
    try (Writer out = processingEnv.getFiler().createSourceFile(name, origin).openWriter()) {
      out.write(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

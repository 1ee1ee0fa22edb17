package census;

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
import javax.tools.StandardLocation;

/**
 * Writes down the header of every source, as Spring's processors read it. It lists members only in a class that is marked
 * Deep, and generates a class whose constant counts those.
 */
@SupportedAnnotationTypes("marks.Counted")
public class Census extends AbstractProcessor {

  private final StringBuilder seen = new StringBuilder();
  private int round;

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latest();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment roots) {
    round++;
    int deep = 0;
    for (Element root : roots.getRootElements()) {
      if (!(root instanceof TypeElement type)) continue;
      String marks = processingEnv.getElementUtils().getAllAnnotationMirrors(type).toString();
      seen.append(
        round + " " + marks + type.getModifiers() + type.asType() + type.getSuperclass() + type.getInterfaces()
      );
      seen.append(
        type.getKind() + " " + type.getRecordComponents() + processingEnv.getElementUtils().isDeprecated(type)
      );
      if (marks.contains("marks.Deep")) {
        seen.append(type.getEnclosedElements());
        deep++;
      }
      seen.append("\n");
    }
    try {
      if (round == 1) {
        try (Writer out = processingEnv.getFiler().createSourceFile("index.Index").openWriter()) {
          out.write("package index; public class Index { public static final int DEEP = " + deep + "; }");
        }
      }
      if (!roots.processingOver()) return false;
      try (
        Writer out = processingEnv
          .getFiler()
          .createResource(StandardLocation.CLASS_OUTPUT, "", "census.txt")
          .openWriter()
      ) {
        out.write(seen.toString());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return false;
  }
}

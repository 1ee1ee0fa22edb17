package echo;

import com.sun.source.util.Trees;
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
 * Writes down the members of each class that is marked Echoed, generated ones included, and the round in which it came. If
 * the mark says so, it adds the class's code, or generates a class and so causes another round.
 */
@SupportedAnnotationTypes("marks.Echoed")
public class Echo extends AbstractProcessor {

  private final StringBuilder seen = new StringBuilder();
  private int round;

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latest();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment roots) {
    round++;
    try {
      for (TypeElement annotation : annotations) {
        for (Element marked : roots.getElementsAnnotatedWith(annotation)) echo(marked);
      }
      if (!roots.processingOver()) return false;
      try (
        Writer out = processingEnv.getFiler().createResource(StandardLocation.CLASS_OUTPUT, "", "echo.txt").openWriter()
      ) {
        out.write(seen + "rounds: " + round);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return false;
  }

  private void echo(Element marked) throws IOException {
    String marks = marked.getAnnotationMirrors().toString();
    seen.append(round + " " + marked + " " + marked.getEnclosedElements() + "\n");
    if (marks.contains("code")) seen.append(Trees.instance(processingEnv).getTree(marked) + "\n");
    if (marks.contains("quiet")) return;
    String name = marked.getSimpleName() + "Echo";
    try (
      Writer out = processingEnv
        .getFiler()
        .createSourceFile("echoes." + name)
        .openWriter()
    ) {
      out.write(
        "package echoes; public class " + name + " { int members = " + marked.getEnclosedElements().size() + "; }"
      );
    }
  }
}

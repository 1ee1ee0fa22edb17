package maker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Generates a companion for each class that is marked Make, as MapStruct does. The companion calls the class's getters,
 * copies a constant that this processor never reads, and may be marked for Echo.java.
 */
@SupportedAnnotationTypes("marks.Make")
public class Maker extends AbstractProcessor {

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latest();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    for (TypeElement annotation : annotations) {
      for (Element marked : round.getElementsAnnotatedWith(annotation)) {
        String name = marked.getSimpleName() + "Made";
        try (
          Writer out = processingEnv
            .getFiler()
            .createSourceFile("made." + name)
            .openWriter()
        ) {
          out.write(companion(marked, name));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    return true;
  }

  private static String companion(Element marked, String name) {
    boolean isEchoed = marked.getAnnotationMirrors().toString().contains("echoed");
    StringBuilder text = new StringBuilder(
      "package made; " + (isEchoed ? "@marks.Echoed " : "") + "public class " + name + " {\n"
    );
    text.append("public static final int LIMIT = limits.Limits.MOST;\n");
    text.append("public static int twice() { return limits.Limits.twice(1); }\n");
    for (ExecutableElement method : ElementFilter.methodsIn(marked.getEnclosedElements())) {
      String getter = method.getSimpleName().toString();
      if (!getter.startsWith("get") || !method.getParameters().isEmpty()) continue;
      text.append("public static Object " + getter + "(" + marked + " it) { return it." + getter + "(); }\n");
    }
    return text + "}\n";
  }
}

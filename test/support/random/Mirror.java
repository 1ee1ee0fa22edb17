package mirror;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;

/** Generates a class whose constant is a hash of all that elements tell of some classes, and of those that they name. */
@SupportedAnnotationTypes("mirror.Mirror.Of")
public class Mirror extends AbstractProcessor {

  public @interface Of {
    String[] value();
  }

  private final Set<String> seen = new TreeSet<>();
  private final StringBuilder text = new StringBuilder();

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latest();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    for (Element origin : round.getElementsAnnotatedWith(Of.class)) {
      for (String name : origin.getAnnotation(Of.class).value()) {
        TypeElement type = processingEnv.getElementUtils().getTypeElement(name);
        if (type != null) describe(type, true);
      }
      try (Writer out = processingEnv.getFiler().createSourceFile("mirrored.Image", origin).openWriter()) {
        out.write("package mirrored; class Image { static final int HASH = " + text.toString().hashCode() + "; }");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return true;
  }

  private void describe(Element element, boolean follows) {
    text.append(element.getKind()).append(element.getModifiers()).append(element.getSimpleName());
    text.append(element.asType()).append(processingEnv.getElementUtils().getDocComment(element));
    text.append(processingEnv.getElementUtils().getAllAnnotationMirrors(element));
    if (element instanceof VariableElement variable) text.append(variable.getConstantValue());
    if (element instanceof ExecutableElement method) {
      for (Element parameter : method.getParameters()) describe(parameter, follows);
      if (follows) follow(method.getReturnType());
    }
    if (element instanceof TypeElement type) {
      text.append(type.getInterfaces());
      follow(type.getSuperclass());
    }
    if (follows) follow(element.asType());
    for (Element member : element.getEnclosedElements()) describe(member, follows);
  }

  private void follow(TypeMirror type) {
    if (!(type instanceof DeclaredType declared)) return;
    String name = declared.asElement().toString();
    if (!name.startsWith("java.") && seen.add(name)) describe(declared.asElement(), false);
  }
}

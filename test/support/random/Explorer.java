package explorer;

import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.AnnotatedConstruct;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.FileObject;
import javax.tools.StandardLocation;

/**
 * Takes the route that an annotation names, as routes.js describes, and writes down what it sees at the end. It asks
 * javac for nothing else. A move or look that does not fit its subject gives null.
 */
@SupportedAnnotationTypes("marks.Explore")
public class Explorer extends AbstractProcessor {

  /** The routes that wait for the last round, by the names of their origins. */
  private final Map<String, String> deferred = new LinkedHashMap<>();

  private Elements elements;
  private Types types;

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latest();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    elements = processingEnv.getElementUtils();
    types = processingEnv.getTypeUtils();
    try {
      for (TypeElement annotation : annotations) {
        for (Element origin : round.getElementsAnnotatedWith(annotation)) start(origin);
        // The programs use this class, so that some of their types and constants are unknown in the first round.
        String late = "package late; public class Late { public static final int SIZE = 7; }";
        write(processingEnv.getFiler().createSourceFile("late.Late"), late);
      }
      if (round.processingOver()) {
        for (String name : deferred.keySet()) explore(elements.getTypeElement(name), deferred.get(name));
      }
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return false;
  }

  private void start(Element origin) throws IOException, ReflectiveOperationException {
    AnnotationMirror mark = origin.getAnnotationMirrors().get(0);
    String route = mark.getElementValues().values().iterator().next().getValue().toString();
    if (route.startsWith("lastRound ")) deferred.put(origin.toString(), route.substring("lastRound ".length()));
    else explore(origin, route);
  }

  private void explore(Element origin, String route) throws IOException, ReflectiveOperationException {
    String[] halves = route.split(":");
    List<Object> reached = List.of(origin);
    for (String move : halves[0].trim().split(" +")) {
      List<Object> next = new ArrayList<>();
      for (Object subject : reached) {
        Object found = move(subject, move.replaceAll("=.*", ""), move.replaceAll(".*=", ""));
        if (found instanceof Collection<?> all) next.addAll(all);
        else if (found != null) next.add(found);
      }
      reached = next;
    }
    StringBuilder seen = new StringBuilder();
    for (Object subject : reached) {
      for (String look : halves[1].trim().split(" +")) seen.append(look + ": " + look(subject, look) + "\n");
    }
    String name = origin.getSimpleName() + ".txt";
    write(processingEnv.getFiler().createResource(StandardLocation.CLASS_OUTPUT, "", name, origin), seen.toString());
  }

  private Object move(Object subject, String move, String argument) {
    if (move.equals("mirrors")) return subject instanceof AnnotatedConstruct c ? c.getAnnotationMirrors() : null;
    // Some of javac's objects are both a mirror and a value, so the move decides which is meant.
    if (move.equals("value")) return subject instanceof AnnotationValue value ? value.getValue() : null;
    if (subject instanceof AnnotationMirror mirror) return fromMirror(mirror, move);
    if (subject instanceof Element element) return fromElement(element, move, argument);
    return subject instanceof TypeMirror type ? fromType(type, move) : null;
  }

  private Object fromMirror(AnnotationMirror mirror, String move) {
    return switch (move) {
      case "annotationType" -> mirror.getAnnotationType();
      case "keys" -> mirror.getElementValues().keySet();
      case "values" -> mirror.getElementValues().values();
      case "keysWithDefaults" -> elements.getElementValuesWithDefaults(mirror).keySet();
      case "valuesWithDefaults" -> elements.getElementValuesWithDefaults(mirror).values();
      default -> null;
    };
  }

  private Object fromElement(Element element, String move, String argument) {
    return switch (move) {
      case "type" -> element.asType();
      case "members" -> element.getEnclosedElements();
      case "member" -> element
        .getEnclosedElements()
        .stream()
        .filter(e -> e.getSimpleName().contentEquals(argument))
        .toList();
      case "enclosing" -> element.getEnclosingElement();
      case "package" -> elements.getPackageOf(element);
      case "module" -> elements.getModuleOf(element);
      case "packages" -> element instanceof ModuleElement module ? byName(module.getEnclosedElements()) : null;
      case "typeNamed" -> elements.getTypeElement(argument);
      case "packageNamed" -> elements.getPackageElement(argument);
      case "allMirrors" -> elements.getAllAnnotationMirrors(element);
      case "typeParameters" -> element instanceof Parameterizable generic ? generic.getTypeParameters() : null;
      case "bounds" -> element instanceof TypeParameterElement parameter ? parameter.getBounds() : null;
      case "accessor" -> element instanceof RecordComponentElement component ? component.getAccessor() : null;
      case "treeOfType" -> throughTree(element);
      default -> {
        if (element instanceof TypeElement type) yield fromClass(type, move);
        yield element instanceof ExecutableElement method ? fromMethod(method, move) : null;
      }
    };
  }

  private Object fromClass(TypeElement type, String move) {
    return switch (move) {
      case "superclass" -> type.getSuperclass();
      case "interfaces" -> type.getInterfaces();
      case "permitted" -> type.getPermittedSubclasses();
      case "components" -> type.getRecordComponents();
      case "allMembers" -> elements.getAllMembers(type);
      default -> null;
    };
  }

  private Object fromMethod(ExecutableElement method, String move) {
    return switch (move) {
      case "returns" -> method.getReturnType();
      case "parameters" -> method.getParameters();
      case "thrown" -> method.getThrownTypes();
      case "default" -> method.getDefaultValue();
      default -> null;
    };
  }

  private Object fromType(TypeMirror type, String move) {
    return switch (move) {
      case "element" -> types.asElement(type);
      case "erasure" -> types.erasure(type);
      case "capture" -> types.capture(type);
      case "bounds" -> bounds(type);
      case "component" -> type instanceof ArrayType array ? array.getComponentType() : null;
      case "arguments" -> type instanceof DeclaredType declared ? declared.getTypeArguments() : null;
      case "enclosingType" -> type instanceof DeclaredType declared ? declared.getEnclosingType() : null;
      case "directSupertypes" -> type.getKind() == TypeKind.DECLARED ? types.directSupertypes(type) : null;
      case "asMemberOf" -> type.getKind() == TypeKind.DECLARED ? methodsAsMembersOf((DeclaredType) type) : null;
      case "returns" -> type instanceof ExecutableType method ? method.getReturnType() : null;
      case "parameters" -> type instanceof ExecutableType method ? method.getParameterTypes() : null;
      default -> null;
    };
  }

  private static Object bounds(TypeMirror type) {
    if (type instanceof TypeVariable variable) return variable.getUpperBound();
    if (type instanceof IntersectionType intersection) return intersection.getBounds();
    if (!(type instanceof WildcardType wildcard)) return null;
    return wildcard.getExtendsBound() != null ? wildcard.getExtendsBound() : wildcard.getSuperBound();
  }

  private List<TypeMirror> methodsAsMembersOf(DeclaredType type) {
    List<ExecutableElement> methods = ElementFilter.methodsIn(type.asElement().getEnclosedElements());
    return methods
      .stream()
      .map(method -> types.asMemberOf(type, method))
      .toList();
  }

  /** A module lists its packages in the order in which javac met them, which no processor can rely on. */
  private static List<? extends Element> byName(List<? extends Element> packages) {
    return packages.stream().sorted(Comparator.comparing(Object::toString)).toList();
  }

  private Element throughTree(Element field) {
    Trees trees = Trees.instance(processingEnv);
    TreePath path = trees.getPath(field);
    if (path == null || !(path.getLeaf() instanceof VariableTree variable)) return null;
    return trees.getElement(new TreePath(path, variable.getType()));
  }

  private Object look(Object subject, String look) throws IOException, ReflectiveOperationException {
    if (look.equals("name")) return subject;
    if (look.equals("annotations")) return move(subject, "mirrors", "");
    if (subject instanceof Element element) return lookAtElement(element, look);
    if (!(subject instanceof TypeMirror type) || type.getKind() != TypeKind.DECLARED) return null;
    return switch (look) {
      case "isSubtype" -> types.isSubtype(type, elements.getTypeElement("java.lang.Cloneable").asType());
      case "supertypes" -> types.directSupertypes(type);
      default -> null;
    };
  }

  private Object lookAtElement(Element element, String look) throws IOException, ReflectiveOperationException {
    return switch (look) {
      case "doc" -> elements.getDocComment(element);
      case "parameters" -> move(element, "parameters", "");
      case "constant" -> element instanceof VariableElement variable ? variable.getConstantValue() : null;
      case "order" -> element.getEnclosedElements();
      case "modifiers" -> element.getModifiers();
      case "deprecated" -> elements.isDeprecated(element);
      case "printed" -> {
        StringWriter text = new StringWriter();
        elements.printElements(text, element);
        yield text;
      }
      case "tree" -> Trees.instance(processingEnv).getTree(element);
      case "imports" -> {
        TreePath path = Trees.instance(processingEnv).getPath(element);
        yield path == null ? null : path.getCompilationUnit().getImports();
      }
      case "fileObject" -> Runtime.version().feature() < 18
        ? null
        : sourceText(Elements.class.getMethod("getFileObjectOf", Element.class).invoke(elements, element));
      case "sourcefile" -> element instanceof TypeElement
        ? sourceText(element.getClass().getField("sourcefile").get(element))
        : null;
      default -> null;
    };
  }

  /** A class that came from a class file has no text to read. */
  private static CharSequence sourceText(Object found) throws IOException {
    try {
      return found instanceof FileObject file && file.getName().endsWith(".java") ? file.getCharContent(true) : null;
    } catch (UnsupportedOperationException e) {
      return null;
    }
  }

  private static void write(FileObject file, String text) throws IOException {
    try (Writer out = file.openWriter()) {
      out.write(text);
    }
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol.ClassSymbol;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.LinkedHashSet;
import java.util.Set;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.element.Element;

/** Keeps Lombok away from the neighbours whose rewriting nobody would see. Lombok works on the roots of each round. */
final class LombokRound {

  private LombokRound() {}

  /** Returns the round without the roots that Lombok is to skip. */
  static RoundEnvironment of(RoundEnvironment round, SourceList sourceList) {
    Set<Element> roots = new LinkedHashSet<>();
    boolean hasClass = false;
    for (Element root : round.getRootElements()) {
      // Lombok asks for further rounds whenever it gets a source. It always gets one, so that the other processors see
      // the same rounds as in a clean build.
      if (!hasClass || !isSkipped(root, sourceList)) roots.add(root);
      hasClass |= root instanceof ClassSymbol;
    }
    if (roots.size() == round.getRootElements().size()) return round;
    InvocationHandler handler = (proxy, method, arguments) -> {
      try {
        return method.getName().equals("getRootElements") ? roots : method.invoke(round, arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    };
    Class<?>[] type = { RoundEnvironment.class };
    return (RoundEnvironment) Proxy.newProxyInstance(LombokRound.class.getClassLoader(), type, handler);
  }

  private static boolean isSkipped(Element root, SourceList sourceList) {
    if (!(root instanceof ClassSymbol) || ((ClassSymbol) root).sourcefile == null) return false;
    SourceList.ListedSource listed = sourceList.find(((ClassSymbol) root).sourcefile.getName());
    return listed != null && listed.skipsLombok;
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.processing.JavacFiler;
import com.sun.tools.javac.processing.JavacProcessingEnvironment;
import com.sun.tools.javac.util.Context;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;

/**
 * Learns which files processors ask for. Wrapping the Filer would switch Lombok off. But the Filer compares each file
 * with all those it has opened before, so this poses as one of them.
 */
final class FilerWatch extends SimpleJavaFileObject {

  private final Set<String> requested = new LinkedHashSet<>();

  private FilerWatch() {
    super(URI.create("watch:///none"), Kind.OTHER);
  }

  /** Returns the set that gains the files' paths; null when this javac does not show them. */
  @SuppressWarnings("unchecked")
  static Set<String> install(Context context) throws ReflectiveOperationException, IOException {
    JavacFiler filer = JavacProcessingEnvironment.instance(context).getFiler();
    Field history = JavacFiler.class.getDeclaredField("fileObjectHistory");
    history.setAccessible(true);
    FilerWatch watch = new FilerWatch();
    ((Set<FileObject>) history.get(filer)).add(watch);
    String probe = filer.getResource(StandardLocation.CLASS_OUTPUT, "", "probe").getName();
    return watch.requested.remove(probe) ? watch.requested : null;
  }

  @Override
  public boolean equals(Object other) {
    if (other instanceof FileObject && other != this) requested.add(((FileObject) other).getName());
    return other == this;
  }

  @Override
  public int hashCode() {
    return 0;
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.main.JavaCompiler;
import com.sun.tools.javac.processing.JavacFiler;
import com.sun.tools.javac.processing.JavacProcessingEnvironment;
import com.sun.tools.javac.util.Context;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.Processor;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.JavaFileObject.Kind;
import javax.tools.StandardLocation;

/** Notes the files that processors look for, through the Filer or through their class loader. */
final class ResourceWatch {

  private static final String SPRING_METADATA = "/spring-configuration-metadata.json";
  private static final String INCREMENTAL_DECLARATIONS = "META-INF/gradle/incremental.annotation.processors";

  /** Names below a path entry or an output folder, found or not. */
  final Set<String> requested = Collections.synchronizedSet(new TreeSet<>());
  /** The same, for the classes and services that the loader looked for. */
  final Set<String> code = Collections.synchronizedSet(new TreeSet<>());
  /** That of the processor that is being called. */
  ProcessorActivity activity = new ProcessorActivity();
  private final Context context;
  private final JavacProcessingEnvironment environment;
  private final Field managerField = PrivateFields.of(JavacFiler.class, "fileManager");
  private final Field loaderField = PrivateFields.of(JavacProcessingEnvironment.class, "processorClassLoader");
  private final boolean hasProcessorPath;
  private Set<String> incrementalProcessors;

  ResourceWatch(Context context) throws ReflectiveOperationException {
    this.context = context;
    environment = JavacProcessingEnvironment.instance(context);
    hasProcessorPath = context.get(JavaFileManager.class).hasLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH);
    watchFiler();
  }

  /** Whether its jar calls it incremental, for Gradle. It thereby promises to keep to the Filer and the elements. */
  boolean isDeclaredIncremental(Processor processor) {
    if (incrementalProcessors == null) {
      incrementalProcessors = new HashSet<>();
      try {
        for (URL url : Collections.list(environment.getProcessorClassLoader().getResources(INCREMENTAL_DECLARATIONS))) {
          try (InputStream in = url.openStream()) {
            for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n")) {
              incrementalProcessors.add(line.split(",")[0].trim());
            }
          }
        }
      } catch (IOException unreadable) {
        // Then it has promised nothing.
      }
    }
    return incrementalProcessors.contains(processor.getClass().getName());
  }

  void watchFiler() {
    JavaFileManager manager = (JavaFileManager) PrivateFields.get(managerField, environment.getFiler());
    if (manager instanceof WatchedFileManager) return;
    PrivateFields.set(managerField, environment.getFiler(), new WatchedFileManager(manager));
  }

  /** Replaces the processors' class loader, unless all that it has counts whole. True if it did. */
  boolean watchLoader() {
    URLClassLoader original = (URLClassLoader) environment.getProcessorClassLoader();
    boolean needsWatching = false;
    for (URL entry : original.getURLs()) needsWatching |= !isTrackedAsWhole(entry);
    if (!needsWatching) return false;
    WatchedClassLoader loader = new WatchedClassLoader(original);
    PrivateFields.set(loaderField, environment, loader);
    JavaCompiler compiler = JavaCompiler.instance(context);
    compiler.closeables = compiler.closeables.prepend(loader);
    return true;
  }

  /** Any change to a jar on the processor path compiles everything. Folders and the classpath go class by class. */
  private boolean isTrackedAsWhole(URL entry) {
    return hasProcessorPath && !entry.getPath().endsWith("/");
  }

  private final class WatchedFileManager extends ForwardingJavaFileManager<JavaFileManager> {

    WatchedFileManager(JavaFileManager manager) {
      super(manager);
    }

    @Override
    public FileObject getFileForInput(Location place, String pkg, String name) throws IOException {
      return note(pkg, name, super.getFileForInput(place, pkg, name));
    }

    /** The Filer reads from output folders through this, too. */
    @Override
    public FileObject getFileForOutput(Location place, String pkg, String name, FileObject sibling) throws IOException {
      return note(pkg, name, super.getFileForOutput(place, pkg, name, sibling));
    }

    @Override
    public JavaFileObject getJavaFileForOutput(Location place, String name, Kind kind, FileObject sibling)
      throws IOException {
      activity.writesClasses |= kind == Kind.CLASS;
      return super.getJavaFileForOutput(place, name, kind, sibling);
    }

    @Override
    public boolean isSameFile(FileObject a, FileObject b) {
      return super.isSameFile(unwrap(a), unwrap(b));
    }

    private FileObject note(String packageName, String name, FileObject file) {
      String folder = packageName.isEmpty() ? "" : packageName.replace('.', '/') + "/";
      requested.add(folder + name.replace(File.separatorChar, '/'));
      activity.findsMetadata |= file != null && name.endsWith(SPRING_METADATA) && file.getLastModified() != 0;
      // The build's own sources are not among the resources that it follows.
      if (name.endsWith(".java")) activity.opensSources = true;
      return file instanceof JavaFileObject ? new WatchedFile((JavaFileObject) file) : file;
    }

    private FileObject unwrap(FileObject file) {
      return file instanceof WatchedFile ? ((WatchedFile) file).real() : file;
    }
  }

  /** A processor that has one file's path can reach the files around it unseen. */
  private final class WatchedFile extends ForwardingJavaFileObject<JavaFileObject> {

    WatchedFile(JavaFileObject file) {
      super(file);
    }

    JavaFileObject real() {
      return fileObject;
    }

    @Override
    public URI toUri() {
      activity.takesPaths = true;
      return super.toUri();
    }

    @Override
    public String getName() {
      activity.takesPaths = true;
      return super.getName();
    }
  }

  private final class WatchedClassLoader extends URLClassLoader {

    WatchedClassLoader(URLClassLoader original) {
      super(original.getURLs(), original.getParent());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      Class<?> found = null;
      try {
        found = super.findClass(name);
        return found;
      } finally {
        boolean covered = found != null && isTrackedAsWhole(found.getProtectionDomain().getCodeSource().getLocation());
        if (!covered) note(name.replace('.', '/') + ".class");
      }
    }

    @Override
    public URL findResource(String name) {
      note(name);
      return super.findResource(name);
    }

    @Override
    public Enumeration<URL> findResources(String name) throws IOException {
      note(name);
      return super.findResources(name);
    }

    private void note(String name) {
      // Lombok's own loader asks this one for each of its classes.
      if (name.startsWith("lombok/") || name.endsWith(".lombok") || name.equals(INCREMENTAL_DECLARATIONS)) return;
      if (name.isEmpty() || name.equals(".")) activity.takesPaths = true;
      else if (name.endsWith(".class") || name.startsWith("META-INF/services/")) code.add(name);
      else requested.add(name);
    }
  }
}

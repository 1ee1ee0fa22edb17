package gulpantjavac.facts;

import com.sun.tools.javac.main.JavaCompiler;
import com.sun.tools.javac.processing.JavacFiler;
import com.sun.tools.javac.processing.JavacProcessingEnvironment;
import com.sun.tools.javac.util.Context;
import java.io.File;
import java.io.FilterOutputStream;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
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

/** Records the files that processors look for, through the Filer or through their class loader. */
final class ResourceWatch {

  private static final String SPRING_METADATA = "/spring-configuration-metadata.json";
  private static final String INCREMENTAL_DECLARATIONS = "META-INF/gradle/incremental.annotation.processors";

  /** The resources that were looked for, found or not, by their names below a path entry or an output folder. */
  final Set<String> requested = Collections.synchronizedSet(new TreeSet<>());
  /** The class files and service files that the class loader looked for, named in the same way as resources. */
  final Set<String> code = Collections.synchronizedSet(new TreeSet<>());
  /** The activity of the processor that is being called. Between calls it is one that nobody reads. */
  ProcessorActivity activity = new ProcessorActivity();
  private final Context context;
  private final JavacProcessingEnvironment environment;
  private final Field managerField = PrivateFields.of(JavacFiler.class, "fileManager");
  private final Field loaderField = PrivateFields.of(JavacProcessingEnvironment.class, "processorClassLoader");
  private final boolean hasProcessorPath;
  private final OutputWatch outputs;
  private Set<String> incrementalProcessors;

  ResourceWatch(Context context, OutputWatch outputs) throws ReflectiveOperationException {
    this.context = context;
    this.outputs = outputs;
    environment = JavacProcessingEnvironment.instance(context);
    hasProcessorPath = context.get(JavaFileManager.class).hasLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH);
    watchFiler();
  }

  /**
   * Returns whether the processor's jar declares it incremental, for Gradle. Such a processor promises to use only the
   * Filer and the elements.
   */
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
        // A processor whose declaration cannot be read counts as not incremental.
      }
    }
    return incrementalProcessors.contains(processor.getClass().getName());
  }

  /** Wraps the Filer's file manager, unless it is wrapped already. */
  void watchFiler() {
    JavaFileManager manager = (JavaFileManager) PrivateFields.get(managerField, environment.getFiler());
    if (manager instanceof WatchedFileManager) return;
    PrivateFields.set(managerField, environment.getFiler(), new WatchedFileManager(manager));
  }

  /**
   * Replaces the processors' class loader by one that records what it looks for, and returns true. Returns false and
   * changes nothing if every entry of the loader's path is tracked as a whole.
   */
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

  /**
   * Returns whether the entry is a jar on the processor path. Any change to such a jar compiles everything, so it does
   * not matter which classes are loaded from it. Folders and the classpath are tracked class by class.
   */
  private boolean isTrackedAsWhole(URL entry) {
    return hasProcessorPath && !entry.getPath().endsWith("/");
  }

  /** Records the files that the Filer opens for a processor. */
  private final class WatchedFileManager extends ForwardingJavaFileManager<JavaFileManager> {

    WatchedFileManager(JavaFileManager manager) {
      super(manager);
    }

    @Override
    public FileObject getFileForInput(Location place, String pkg, String name) throws IOException {
      return note(place, pkg, name, super.getFileForInput(place, pkg, name));
    }

    /** Records the file as looked for, because the Filer also calls this method to read from an output folder. */
    @Override
    public FileObject getFileForOutput(Location place, String pkg, String name, FileObject sibling) throws IOException {
      return note(place, pkg, name, super.getFileForOutput(place, pkg, name, unwrap(sibling)));
    }

    @Override
    public JavaFileObject getJavaFileForOutput(Location place, String name, Kind kind, FileObject sibling)
      throws IOException {
      activity.writesClasses |= kind == Kind.CLASS;
      JavaFileObject file = super.getJavaFileForOutput(place, name, kind, unwrap(sibling));
      if (kind == Kind.SOURCE) outputs.sourceCreated(place, name, file);
      return file;
    }

    @Override
    public boolean isSameFile(FileObject a, FileObject b) {
      return super.isSameFile(unwrap(a), unwrap(b));
    }

    private FileObject note(Location place, String packageName, String name, FileObject file) {
      String folder = packageName.isEmpty() ? "" : packageName.replace('.', '/') + "/";
      String fullName = folder + name.replace(File.separatorChar, '/');
      requested.add(fullName);
      activity.resources.add(fullName);
      activity.findsMetadata |= file != null && name.endsWith(SPRING_METADATA) && file.getLastModified() != 0;
      // The build does not track its own sources as resources, so a processor that opens one depends on them all.
      if (name.endsWith(".java")) activity.opensSources = true;
      if (!(file instanceof JavaFileObject)) return file;
      return new WatchedFile((JavaFileObject) file, () -> outputs.resourceClosed(place, fullName, file, activity));
    }

    private FileObject unwrap(FileObject file) {
      if (file instanceof WatchedFile) return ((WatchedFile) file).real();
      return file instanceof JavaFileObject ? OriginWatch.unwrap((JavaFileObject) file) : file;
    }
  }

  /**
   * Records that a processor has written a resource, or asked for its path, with which it can reach the files around it
   * unseen.
   */
  private final class WatchedFile extends ForwardingJavaFileObject<JavaFileObject> {

    private final Runnable onWritten;

    WatchedFile(JavaFileObject file, Runnable onWritten) {
      super(file);
      this.onWritten = onWritten;
    }

    @Override
    public OutputStream openOutputStream() throws IOException {
      return new FilterOutputStream(super.openOutputStream()) {
        // The inherited method writes byte by byte.
        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          out.write(bytes, offset, length);
        }

        @Override
        public void close() throws IOException {
          out.close();
          onWritten.run();
        }
      };
    }

    @Override
    public Writer openWriter() throws IOException {
      return new FilterWriter(super.openWriter()) {
        @Override
        public void close() throws IOException {
          super.close();
          onWritten.run();
        }
      };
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

  /** Loads the processors, and records the classes and resources that it is asked for. */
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
      // Lombok's files are left out, because its own class loader asks this one for each of its classes.
      if (name.startsWith("lombok/") || name.endsWith(".lombok") || name.equals(INCREMENTAL_DECLARATIONS)) return;
      if (name.isEmpty() || name.equals(".")) activity.takesPaths = true;
      else if (name.endsWith(".class") || name.startsWith("META-INF/services/")) code.add(name);
      else requested.add(name);
    }
  }
}

package gulpantjavac.facts;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.annotation.processing.Processor;

/** Reads the class files of processors, to learn what they are able to do. It loads and runs none of them. */
final class ProcessorCode implements Closeable {

  /** The packages of the JDK that lead neither to files nor to javac's internals, but for the exceptions below. */
  private static final Set<String> HARMLESS_PACKAGES = Set.of(
    "java/io",
    "java/lang",
    "java/lang/annotation",
    "java/lang/runtime",
    "java/math",
    "java/nio/charset",
    "java/text",
    "java/time",
    "java/time/format",
    "java/util",
    "java/util/concurrent",
    "java/util/concurrent/atomic",
    "java/util/function",
    "java/util/regex",
    "java/util/stream",
    "javax/annotation/processing",
    "javax/lang/model",
    "javax/lang/model/element",
    "javax/lang/model/type",
    "javax/lang/model/util"
  );
  /** The members in those packages that open files, start programs, load classes or reflect, by the start of their names. */
  private static final List<String> EXCEPTIONS = List.of(
    "java/io/File",
    "java/io/ObjectInput",
    "java/io/RandomAccessFile",
    "java/lang/Class.",
    "java/lang/ClassLoader",
    "java/lang/Module",
    "java/lang/Process",
    "java/lang/Runtime.",
    "java/lang/System.load",
    "java/util/ResourceBundle",
    "java/util/ServiceLoader"
  );
  /** These are harmless whatever the lists above say. */
  private static final List<String> HARMLESS_MEMBERS = List.of(
    "java/lang/Class.cast",
    "java/lang/Class.desiredAssertionStatus",
    "java/lang/Class.getCanonicalName",
    "java/lang/Class.getName",
    "java/lang/Class.getSimpleName",
    "java/lang/Class.isAssignableFrom",
    "java/lang/Class.isInstance",
    "java/lang/Runtime.version",
    "java/lang/invoke/LambdaMetafactory.",
    "java/lang/invoke/StringConcatFactory.",
    "javax/tools/Diagnostic$Kind.",
    "javax/tools/FileObject.",
    "javax/tools/JavaFileObject",
    "javax/tools/StandardLocation."
  );

  /** A loader of its own keeps these reads out of the record of what processors look for. */
  private final URLClassLoader path;
  /** The classes that have been met but not yet read, starting with the processor's. */
  private final Deque<String> pending = new ArrayDeque<>();
  /** The file of each class that has been met, or null for one that is not on the processor path. */
  private final Map<String, URL> files = new HashMap<>();

  private ProcessorCode(Processor processor, URL[] processorPath) {
    path = new URLClassLoader(processorPath, null);
    meet(processor.getClass().getName().replace('.', '/'));
  }

  /**
   * Returns whether all code that the processor can reach keeps to the standard API for processors. Such a processor can
   * get at a method's body only in ways that are watched.
   */
  static boolean keepsToApi(Processor processor, URL[] processorPath) {
    try (ProcessorCode code = new ProcessorCode(processor, processorPath)) {
      if (code.pending.isEmpty()) return false;
      while (!code.pending.isEmpty()) {
        for (String member : code.read(code.pending.remove()).members) {
          boolean isOnPath = code.files.get(member.substring(0, member.indexOf('.'))) != null;
          if (!isOnPath && !isHarmless(member)) return false;
        }
      }
      return true;
    } catch (IOException | RuntimeException unreadable) {
      return false;
    }
  }

  /**
   * Returns the names of the processor's jar or folder, and of those that its code refers to. Processors that have one in
   * common may share state. Returns null if the code cannot be read.
   *
   * <p>Without `readsAll`, only the processor's own jar is read, as the libraries of some have thousands of classes.
   */
  static Set<String> librariesOf(Processor processor, URL[] processorPath, boolean readsAll) {
    try (ProcessorCode code = new ProcessorCode(processor, processorPath)) {
      if (code.pending.isEmpty()) return null;
      String own = code.libraryOf(code.pending.peek());
      Set<String> libraries = new TreeSet<>();
      while (!code.pending.isEmpty()) {
        String name = code.pending.remove();
        String library = code.libraryOf(name);
        libraries.add(library);
        if (readsAll || library.equals(own)) code.read(name);
      }
      return libraries;
    } catch (IOException | RuntimeException unreadable) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    path.close();
  }

  /** Reads a class file, and meets the classes that it refers to. */
  private ClassReferences read(String name) throws IOException {
    URLConnection connection = files.get(name).openConnection();
    // The JVM's cache of jars would keep the file open.
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      ClassReferences references = new ClassReferences(in.readAllBytes());
      for (String other : references.classes) meet(other);
      return references;
    }
  }

  private void meet(String name) {
    if (files.containsKey(name)) return;
    URL file = name.startsWith("java/") ? null : path.findResource(name + ".class");
    // The JDK's classes win over any of the same name on the path.
    boolean mayBeInJdk = name.startsWith("javax/") || name.startsWith("com/sun/") || name.startsWith("sun/");
    if (file != null && mayBeInJdk && ClassLoader.getSystemResource(name + ".class") != null) file = null;
    files.put(name, file);
    if (file != null) pending.add(name);
  }

  private static boolean isHarmless(String member) {
    if (HARMLESS_MEMBERS.stream().anyMatch(member::startsWith)) return true;
    String packageName = member.substring(0, Math.max(0, member.lastIndexOf('/')));
    return HARMLESS_PACKAGES.contains(packageName) && EXCEPTIONS.stream().noneMatch(member::startsWith);
  }

  /** Returns the last part of the path of the jar or folder in which a class was found. */
  private String libraryOf(String name) {
    URL file = files.get(name);
    String[] parts = file.getPath().split("!/")[0].split("/");
    int depth = file.getProtocol().equals("jar") ? 0 : name.split("/").length;
    return parts[parts.length - 1 - depth];
  }
}

package gulpantjavac.facts;

import com.sun.tools.javac.file.JavacFileManager;
import com.sun.tools.javac.file.RelativePath;
import com.sun.tools.javac.main.DelegatingJavaFileManager;
import com.sun.tools.javac.util.Context;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.tools.JavaFileManager;
import javax.tools.StandardLocation;

/**
 * Keeps javac from opening the jars on the classpath that a compile does not use. javac opens them all only to learn their
 * packages, which is a third of a small compile in a Spring application. Those are remembered here, and no file stays open.
 * This is an optional part. It needs JDK 12, and a file system that keeps the time of a file's last change of any kind.
 */
final class LazyJars {

  private static final int MAX_JARS = 5000;
  /** A file that is younger than one tick of the coarsest clock could change again and keep its times. */
  private static final long CLOCK_TICK_MILLIS = 2100;

  /** The jars, by all that identifies the contents of each and the way in which javac reads it. */
  private static final Map<List<Object>, JarIndex> INDEXES = new ConcurrentHashMap<>();

  private final JavacFileManager manager;
  /** javac's private interface for an entry of a path, and its constructor for a jar. */
  private final Class<?> containerType = Class.forName(JavacFileManager.class.getName() + "$Container");
  private final Constructor<?> openJar = Class.forName(
    JavacFileManager.class.getName() + "$ArchiveContainer"
  ).getDeclaredConstructor(JavacFileManager.class, Path.class);
  private final Method listFolders = containerType.getMethod("indexedDirectories");

  private LazyJars(JavacFileManager manager) throws ReflectiveOperationException {
    this.manager = manager;
    openJar.setAccessible(true);
    listFolders.setAccessible(true);
  }

  /** Call it as the compilation starts. When plugins are started, javac has not yet said which release to read jars for. */
  static void install(Context context) throws ReflectiveOperationException {
    JavaFileManager manager = context.get(JavaFileManager.class);
    // With --release, another manager stands in front to serve the platform's classes.
    if (manager instanceof DelegatingJavaFileManager) manager = (
      (DelegatingJavaFileManager) manager
    ).getBaseFileManager();
    boolean hasChangeTimes = FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
    if (manager instanceof JavacFileManager && hasChangeTimes) new LazyJars((JavacFileManager) manager).enterJars();
  }

  private void enterJars() throws ReflectiveOperationException {
    @SuppressWarnings("unchecked")
    Map<Path, Object> containers = (Map<Path, Object>) PrivateFields.of(JavacFileManager.class, "containers").get(
      manager
    );
    Object release = PrivateFields.of(JavacFileManager.class.getSuperclass(), "multiReleaseValue").get(manager);
    if (INDEXES.size() > MAX_JARS) INDEXES.clear();
    for (Path jar : manager.getLocationAsPaths(StandardLocation.CLASS_PATH)) {
      if (containers.containsKey(jar) || !jar.toString().endsWith(".jar")) continue;
      try {
        Map<String, Object> stamp = Files.readAttributes(jar, "unix:isRegularFile,size,lastModifiedTime,ctime,ino,dev");
        long age = System.currentTimeMillis() - ((FileTime) stamp.get("ctime")).toMillis();
        if (!((Boolean) stamp.get("isRegularFile")) || age < CLOCK_TICK_MILLIS) continue;
        containers.put(jar, containerFor(jar, List.of(jar, stamp, String.valueOf(release))));
      } catch (IOException | InvocationTargetException unreadable) {
        // javac opens this jar by itself, and says what is wrong with it.
      }
    }
  }

  private Object containerFor(Path jar, List<Object> key) throws ReflectiveOperationException {
    Lazy lazy = new Lazy(jar);
    lazy.index = INDEXES.get(key);
    if (lazy.index == null) {
      lazy.index = new JarIndex();
      for (Object folder : (Iterable<?>) listFolders.invoke(lazy.open())) lazy.index.folders.add(folder);
      INDEXES.put(key, lazy.index);
    }
    return Proxy.newProxyInstance(containerType.getClassLoader(), new Class<?>[] { containerType }, lazy);
  }

  /** What earlier compiles have learnt of a jar. */
  private static final class JarIndex {

    final Set<Object> folders = new HashSet<>();
    /** The arguments of the listings that found nothing. Nearly every jar has a folder such as "org", with no class in it. */
    final Set<List<Object>> emptyListings = ConcurrentHashMap.newKeySet();
  }

  /** Stands in for a jar, and opens it when javac asks for something that it may have. */
  private final class Lazy implements InvocationHandler {

    private final Path jar;
    private JarIndex index;
    private Object opened;

    Lazy(Path jar) {
      this.jar = jar;
    }

    @Override
    public synchronized Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
      switch (method.getName()) {
        case "equals":
          return proxy == arguments[0];
        case "hashCode":
          return hashCode();
        case "maintainsDirectoryIndex":
          return true;
        case "indexedDirectories":
          return index.folders;
        case "close":
          return opened == null ? null : forward(method, arguments);
        case "getFileObject":
          return index.folders.contains(((RelativePath) arguments[1]).dirname()) ? forward(method, arguments) : null;
        case "list":
          list(method, arguments);
          return null;
        default:
          return forward(method, arguments);
      }
    }

    /** The arguments are the jar's path, a folder, the kinds of file, whether to go below the folder, and the result. */
    private void list(Method method, Object[] arguments) throws Throwable {
      List<Object> listing = List.of(arguments[1], Set.copyOf((Set<?>) arguments[2]), arguments[3]);
      if (!index.folders.contains(arguments[1]) || index.emptyListings.contains(listing)) return;
      Collection<?> result = (Collection<?>) arguments[4];
      int sizeBefore = result.size();
      forward(method, arguments);
      if (result.size() == sizeBefore) index.emptyListings.add(listing);
    }

    private Object forward(Method method, Object[] arguments) throws Throwable {
      try {
        method.setAccessible(true);
        return method.invoke(open(), arguments);
      } catch (InvocationTargetException failed) {
        throw failed.getCause();
      }
    }

    Object open() throws ReflectiveOperationException {
      if (opened == null) opened = openJar.newInstance(manager, jar);
      return opened;
    }
  }
}

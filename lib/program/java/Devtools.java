package gulpantjavac.agent;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Follows Spring Boot's devtools, and restarts the program through them. They call its main method anew, on a new thread
 * and in a new class loader, which holds only the class folders.
 */
final class Devtools {

  private static final String PACKAGE = "org.springframework.boot.devtools.restart.";
  private static final String RESTART_LOADER = PACKAGE + "classloader.RestartClassLoader";
  /** A program may be ready a moment before its main method returns. */
  private static final int MAIN_WAIT_MILLIS = 2000;

  private final ProgramClasses classes;
  private final Set<ClassLoader> formerLoaders = Collections.newSetFromMap(new WeakHashMap<>());
  /** The program's classes that other loaders have defined since devtools took over. No restart of theirs replaces those. */
  private final Set<String> heldElsewhere = new HashSet<>();
  /** The loader and the main thread of the current start. They are null unless devtools are at work. */
  private ClassLoader loader;
  private Thread mainThread;
  private boolean hasFailed;

  Devtools(ProgramClasses classes) {
    this.classes = classes;
  }

  /** Is called whenever a class is defined. The first in a new restart loader is the main class, on the new main thread. */
  void noteLoader(ClassLoader definer) {
    if (!definer.getClass().getName().equals(RESTART_LOADER)) return;
    synchronized (this) {
      if (definer == loader || formerLoaders.contains(definer)) return;
      if (loader != null) {
        formerLoaders.add(loader);
        Readiness.isReady = false;
      }
      loader = definer;
      mainThread = Thread.currentThread();
      Probes.markAsMainThread();
      classes.forgetAll();
      notifyAll();
    }
  }

  synchronized void noteClass(ClassLoader definer, String name) {
    if (loader != null && definer != loader && !formerLoaders.contains(definer)) heldElsewhere.add(name);
  }

  /** Whether a class is from an earlier start, or from the first call of main, which only handed over to devtools. */
  synchronized boolean isLeftOver(Class<?> type) {
    ClassLoader definer = type.getClassLoader();
    if (loader == null || definer == loader) return false;
    return formerLoaders.contains(definer) || !heldElsewhere.contains(type.getName());
  }

  /**
   * Stops the application, and returns when its new start has begun. The request lists the class folders, and the
   * classes that came, went or changed. `onFailure` is called if the start fails.
   */
  void restart(Iterator<String> request, Runnable onFailure)
    throws Refusal, ReflectiveOperationException, InterruptedException, IOException, URISyntaxException {
    List<String> folders = ClassChange.countedList(request);
    List<String> changed = ClassChange.countedList(request);
    ClassLoader oldLoader;
    Thread oldMainThread;
    synchronized (this) {
      if (loader == null) throw new Refusal("they are not at work");
      if (!Collections.disjoint(changed, heldElsewhere)) throw new Refusal("a changed class is in another loader");
      oldLoader = loader;
      oldMainThread = mainThread;
    }
    checkFolders(folders, (URLClassLoader) oldLoader);
    oldMainThread.join(MAIN_WAIT_MILLIS);
    if (oldMainThread.isAlive()) throw new Refusal("the main method has not returned");

    classes.addNames(changed.iterator());
    callRestarter(oldLoader.getClass().getClassLoader(), onFailure);
    synchronized (this) {
      while (loader == oldLoader && !hasFailed) wait();
    }
  }

  /** A file spring-devtools.properties can keep a folder out of the restart loader, and so can a folder that came later. */
  private static void checkFolders(List<String> folders, URLClassLoader loader)
    throws Refusal, IOException, URISyntaxException {
    Set<File> reloaded = new HashSet<>();
    for (URL url : loader.getURLs()) reloaded.add(new File(url.toURI()).getCanonicalFile());
    for (String folder : folders) {
      if (!reloaded.contains(new File(folder).getCanonicalFile())) throw new Refusal("they do not reload " + folder);
    }
  }

  private void callRestarter(ClassLoader library, Runnable onFailure) throws ReflectiveOperationException {
    Class<?> restarter = Class.forName(PACKAGE + "Restarter", false, library);
    Class<?> handlerType = Class.forName(PACKAGE + "FailureHandler", false, library);
    Object abort = Class.forName(PACKAGE + "FailureHandler$Outcome", false, library)
      .getField("ABORT")
      .get(null);
    InvocationHandler handler = (proxy, method, arguments) -> {
      if (method.getDeclaringClass() == Object.class) return method.invoke(onFailure, arguments);
      onFailure.run();
      noteFailure();
      return abort;
    };
    Object failureHandler = Proxy.newProxyInstance(library, new Class<?>[] { handlerType }, handler);
    restarter.getMethod("restart", handlerType).invoke(restarter.getMethod("getInstance").invoke(null), failureHandler);
  }

  private synchronized void noteFailure() {
    hasFailed = true;
    notifyAll();
  }
}

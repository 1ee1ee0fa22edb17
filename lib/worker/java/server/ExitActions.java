package gulpantjavac.server;

import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** What compilations have asked the JVM to do as it exits: to run shutdown hooks, and to delete files. */
final class ExitActions {

  private final JdkFields fields;
  /** The hooks that were there before any compilation, such as an agent's. */
  private final List<Thread> originalHooks;

  ExitActions(JdkFields fields) {
    this.fields = fields;
    originalHooks = allHooks();
  }

  boolean exist() {
    return !addedHooks().isEmpty() || !filesToDelete().isEmpty();
  }

  /** Does what a forked javac would do as it exits. A processor may write its output only then. */
  void run() throws InterruptedException {
    List<Thread> hooks = addedHooks();
    for (Thread hook : hooks) if (hook.getState() == Thread.State.NEW) hook.start();
    for (Thread hook : hooks) hook.join();
    List<Object> files = filesToDelete();
    for (int i = files.size() - 1; i >= 0; i--) new File(files.get(i).toString()).delete();
  }

  private List<Thread> addedHooks() {
    List<Thread> hooks = allHooks();
    hooks.removeAll(originalHooks);
    return hooks;
  }

  private List<Thread> allHooks() {
    List<Thread> threads = new ArrayList<>();
    Object hooks = fields.ofClass("java.lang.ApplicationShutdownHooks", "hooks");
    if (!(hooks instanceof Map)) return threads;
    for (Object hook : ((Map<?, ?>) hooks).keySet()) {
      // The first use of java.util.logging adds a hook, whose work LoggingReset does.
      if (!hook.getClass().getName().startsWith("java.util.logging.")) threads.add((Thread) hook);
    }
    return threads;
  }

  private List<Object> filesToDelete() {
    Object files = fields.ofClass("java.io.DeleteOnExitHook", "files");
    return files instanceof Collection ? new ArrayList<>((Collection<?>) files) : List.of();
  }
}

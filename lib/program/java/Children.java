package gulpantjavac.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The thread that keeps a list of the processes which the program has started. On Windows, nothing else leads to them once
 * the JVM has ended. lib/program/process-tree.ts reads the list.
 */
final class Children extends Thread {

  private static final int INTERVAL_MS = 500;

  private final Path file;

  Children(Path file) {
    super("gulp-ant-javac children");
    setDaemon(true);
    this.file = file;
  }

  @Override
  public void run() {
    try {
      while (true) {
        Thread.sleep(INTERVAL_MS);
        update();
      }
    } catch (InterruptedException | SecurityException stopped) {
      // The list soon counts as outdated, and is then not used.
    }
  }

  private void update() {
    List<String> ids = new ArrayList<>();
    ProcessHandle.current()
      .descendants()
      .forEach(child -> ids.add(Long.toString(child.pid())));
    try {
      if (ids.isEmpty()) Files.deleteIfExists(file);
      else Files.write(file, ids);
    } catch (IOException inUse) {
      // The next round tries again.
    }
  }
}

package gulpantjavac.facts;

/** Ends a forked javac whose parent was killed too abruptly to end it. */
final class ParentWatch extends Thread {

  static void begin() {
    Thread watch = new ParentWatch();
    watch.setDaemon(true);
    watch.start();
  }

  @Override
  public void run() {
    long parent = Long.getLong("gulpantjavac.parent");
    // A wrapper script may start javac where the parent's id means nothing.
    if (!isAncestor(parent)) return;
    try {
      while (isAncestor(parent)) Thread.sleep(500);
      Runtime.getRuntime().halt(1);
    } catch (InterruptedException ignored) {
      // The JVM is ending anyway.
    }
  }

  private static boolean isAncestor(long pid) {
    ProcessHandle process = ProcessHandle.current();
    while (process != null && process.pid() != pid) process = process.parent().orElse(null);
    return process != null;
  }
}

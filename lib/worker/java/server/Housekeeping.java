package gulpantjavac.server;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;

/**
 * A background thread that collects garbage between compilations, and ends the JVM if it still holds too much memory
 * afterwards, as it does when something leaks. The next build then starts a new JVM.
 */
final class Housekeeping extends Thread {

  private static final long POLL_MILLIS = 1000;
  private static final long QUIET_MILLIS = 5000;
  private static final int COMPILATIONS_PER_CHECK = 50;
  private static final long MAX_RETAINED_BYTES = Long.getLong("gulpantjavac.retainedMegabytes", 768) << 20;

  private static volatile long lastUsed = System.nanoTime();
  private static volatile int compilationsSinceCheck;
  static volatile Runnable beforeExit;

  static void begin() {
    Thread thread = new Housekeeping();
    thread.setDaemon(true);
    thread.start();
  }

  static void noteCompilation() {
    lastUsed = System.nanoTime();
    compilationsSinceCheck++;
  }

  static long idleMillis() {
    return (System.nanoTime() - lastUsed) / 1_000_000;
  }

  /** Ends the JVM without running shutdown hooks, because a processor could have added one that hangs. */
  static void exit() {
    if (beforeExit != null) beforeExit.run();
    Runtime.getRuntime().halt(0);
  }

  static void pause() {
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException ignored) {
      // An interrupt only makes the caller's next check come early, which does no harm.
    }
  }

  @Override
  public void run() {
    while (true) {
      pause();
      boolean isQuiet = compilationsSinceCheck > 0 && idleMillis() > QUIET_MILLIS;
      boolean isDue = isQuiet || compilationsSinceCheck >= COMPILATIONS_PER_CHECK;
      if (!isDue || !ClientLock.acquire("collector", 0)) continue;
      compilationsSinceCheck = 0;
      System.gc();
      MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
      if (memory.getHeapMemoryUsage().getUsed() + memory.getNonHeapMemoryUsage().getUsed() > MAX_RETAINED_BYTES) exit();
      ClientLock.release();
    }
  }
}

package gulpantjavac.server;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;

/** Finds threads that processors have left running, and that would have ended with a forked javac. */
final class StrayThreads {

  /** The group of the compiler's threads, and so of those that processors start. */
  static final ThreadGroup GROUP = new ThreadGroup("compilations");

  /** How long a thread may take to end, as those of an executor do that has just been shut down. */
  private static final long GRACE_MILLIS = 50;

  private StrayThreads() {}

  /** Returns whether there are any. No other compilation may be running, as its threads would count. */
  static boolean exist() throws InterruptedException {
    Thread[] threads = new Thread[GROUP.activeCount() + 1];
    int count = GROUP.enumerate(threads);
    for (int i = 0; i < count; i++) {
      Thread thread = threads[i];
      if (thread instanceof CompilerThread || isUnchangedCommonWorker(thread)) continue;
      thread.join(GRACE_MILLIS);
      if (thread.isAlive()) return true;
    }
    return false;
  }

  /** The common pool keeps its threads after any parallel stream, which does no harm. */
  private static boolean isUnchangedCommonWorker(Thread thread) {
    return (
      thread instanceof ForkJoinWorkerThread &&
      ((ForkJoinWorkerThread) thread).getPool() == ForkJoinPool.commonPool() &&
      thread.getContextClassLoader() == ClassLoader.getSystemClassLoader()
    );
  }
}

package gulpantjavac.server;

/**
 * Lets one client at a time use the JVM. The client that holds the lock can acquire it again, to run several
 * compilations at once. Housekeeping and the daemon's idle timer take the lock too, so they never interrupt one.
 */
final class ClientLock {

  private static String owner;
  private static int holdCount;
  private static boolean closed;

  private ClientLock() {}

  /**
   * Waits up to `millis` for the lock. Returns false if another client still holds it then, or if the JVM is about to
   * end.
   */
  static synchronized boolean acquire(String client, long millis) {
    long started = System.nanoTime();
    while (!closed && holdCount > 0 && !client.equals(owner)) {
      long left = millis - (System.nanoTime() - started) / 1_000_000;
      if (left <= 0) return false;
      try {
        ClientLock.class.wait(left);
      } catch (InterruptedException e) {
        return false;
      }
    }
    if (closed) return false;
    owner = client;
    holdCount++;
    return true;
  }

  /** Refuses all further requests for the lock, and makes the JVM end once every holder has released it. */
  static synchronized void close() {
    closed = true;
  }

  static synchronized void release() {
    holdCount--;
    if (holdCount == 0 && closed) Housekeeping.exit();
    ClientLock.class.notifyAll();
  }
}

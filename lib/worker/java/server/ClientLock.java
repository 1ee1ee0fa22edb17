package gulpantjavac.server;

/** Lets one client at a time use the JVM, for as many compilations as it likes. Housekeeping is a client too. */
final class ClientLock {

  private static String owner;
  private static int holdCount;
  private static boolean closed;

  private ClientLock() {}

  /** False when another client still has its turn after this long, or the JVM is about to end. */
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

  /** Has the JVM end once all who have entered have left. */
  static synchronized void close() {
    closed = true;
  }

  static synchronized void release() {
    holdCount--;
    if (holdCount == 0 && closed) Housekeeping.exit();
    ClientLock.class.notifyAll();
  }
}

package gulpantjavac.server;

/** Lets one client at a time use the JVM, for as many compilations as it likes. Housekeeping is a client too. */
final class Turns {

  private static String owner;
  private static int active;
  private static boolean closed;

  private Turns() {}

  /** False when another client still has its turn after this long, or the JVM is about to end. */
  static synchronized boolean enter(String client, long millis) {
    long started = System.nanoTime();
    while (!closed && active > 0 && !client.equals(owner)) {
      long left = millis - (System.nanoTime() - started) / 1_000_000;
      if (left <= 0) return false;
      try {
        Turns.class.wait(left);
      } catch (InterruptedException e) {
        return false;
      }
    }
    if (closed) return false;
    owner = client;
    active++;
    return true;
  }

  /** Has the JVM end once all who have entered have left. */
  static synchronized void close() {
    closed = true;
  }

  static synchronized void leave() {
    if (--active == 0 && closed) Housekeeping.exit();
    Turns.class.notifyAll();
  }
}

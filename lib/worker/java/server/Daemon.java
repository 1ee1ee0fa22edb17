package gulpantjavac.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;

/**
 * Keeps the worker running for later gulp processes. It listens on a loopback port, which clients find in the endpoint
 * file together with the secret.
 */
final class Daemon {

  private static final long IDLE_MILLIS = Long.getLong("gulpantjavac.idleSeconds", 15 * 60) * 1000;
  private static final long UNLISTED_MILLIS = 3000;
  private static final int ANY_PORT = 0;
  private static final int BACKLOG = 50;

  private final Path endpoint;
  private final String secret;

  Daemon(String endpoint, String secret) {
    this.endpoint = Paths.get(endpoint);
    this.secret = secret;
  }

  /** Tells the parent process the port, and then accepts clients until the JVM exits. */
  void serve(Channel parent, Isolation isolation) throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 });
    try (ServerSocket server = new ServerSocket(ANY_PORT, BACKLOG, loopback)) {
      Housekeeping.beforeExit = this::unlist;
      new Thread(this::exitWhenUnwanted).start();
      parent.send("listening " + server.getLocalPort());
      while (true) new ClientHandler(server.accept(), secret, isolation).start();
    }
  }

  /**
   * Ends the JVM when it has been idle for too long, or soon after the endpoint file stops naming it. In that case
   * another daemon has replaced it, and no client can reach it.
   */
  private void exitWhenUnwanted() {
    while (true) {
      Housekeeping.pause();
      long idle = Housekeeping.idleMillis();
      boolean unwanted = idle > IDLE_MILLIS || (idle > UNLISTED_MILLIS && !isListed());
      if (unwanted && ClientLock.acquire("timer", 0)) Housekeeping.exit();
    }
  }

  private boolean isListed() {
    try {
      return Files.readString(endpoint).contains(secret);
    } catch (IOException gone) {
      return false;
    }
  }

  private void unlist() {
    if (isListed()) endpoint.toFile().delete();
  }
}

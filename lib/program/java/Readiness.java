package gulpantjavac.agent;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;

/** Knows whether the program's start-up is over. */
final class Readiness {

  /** Windows takes far longer than this to refuse a connection. */
  private static final int CONNECT_TIMEOUT_MILLIS = 10;

  static volatile boolean isReady;
  /** The port that the option "ready" names, or 0. */
  static int port;

  private Readiness() {}

  /**
   * Node learns of an open port only a moment later. A browser that is waiting gets its request in first, which must not
   * count as start-up. So while the program is not known to be ready, this tries the port itself.
   */
  static boolean isReadyByNow() {
    if (isReady || port == 0) return isReady;
    try (Socket socket = connect(port, CONNECT_TIMEOUT_MILLIS)) {
      // The system may pick the very port as this end of the connection, which then reaches itself.
      if (socket.getLocalPort() == port) socket.setSoLinger(true, 0);
      else isReady = true;
    } catch (IOException | SecurityException closed) {
      // The program is still starting.
    }
    return isReady;
  }

  /** Connects to a port of this machine, past any proxy that the program has chosen. A timeout of 0 is none. */
  static Socket connect(int port, int timeoutMillis) throws IOException {
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.connect(new InetSocketAddress(InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 }), port), timeoutMillis);
      return socket;
    } catch (IOException refused) {
      socket.close();
      throw refused;
    }
  }
}

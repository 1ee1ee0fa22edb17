package gulpantjavac.server;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Serves one connection to the daemon: first the handshake of lib/worker/handshake.ts, and then one request. */
final class ClientHandler extends Thread {

  private static final int TOKEN_BYTES = 32;
  private static final int REQUEST_TIMEOUT_MILLIS = 10_000;
  private static final int HEARTBEAT_MILLIS = 1000;
  /** How long a client waits for the lock. The wait is meant to outlast a garbage collection by Housekeeping. */
  private static final int LOCK_WAIT_MILLIS = 500;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Socket socket;
  private final String secret;
  private final Isolation isolation;

  ClientHandler(Socket socket, String secret, Isolation isolation) {
    this.socket = socket;
    this.secret = secret;
    this.isolation = isolation;
  }

  @Override
  public void run() {
    try (socket) {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(REQUEST_TIMEOUT_MILLIS);
      if (!clientKnowsSecret()) return;
      Channel channel = new Channel(socket.getInputStream(), socket.getOutputStream());
      String[] request = channel.read();
      if (request[0].equals("stop")) Housekeeping.exit();
      // A request's id starts with the name of its client.
      String client = request[1].split("-")[0];
      CompilerThread compiler = new CompilerThread(channel, isolation, request);
      if (ClientLock.acquire(client, LOCK_WAIT_MILLIS)) runWithHeartbeat(channel, compiler);
      else channel.send("busy");
    } catch (IOException | GeneralSecurityException dropped) {
      // The connection is dropped, and the daemon goes on serving other clients.
    }
  }

  /** Starts the compilation, and tells the client at intervals that the daemon is alive, until the client hangs up. */
  private void runWithHeartbeat(Channel channel, CompilerThread compiler) {
    compiler.start();
    try {
      socket.setSoTimeout(HEARTBEAT_MILLIS);
      while (isConnected()) channel.send("alive");
    } catch (IOException reset) {
      // A connection that was reset counts as the client hanging up.
    }
    // A compilation must not go on writing files after its build was cancelled. Only ending the JVM can stop it.
    if (!compiler.finished) Housekeeping.exit();
  }

  private boolean isConnected() throws IOException {
    try {
      return socket.getInputStream().read() >= 0;
    } catch (SocketTimeoutException quiet) {
      return true;
    }
  }

  private boolean clientKnowsSecret() throws IOException, GeneralSecurityException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    byte[] clientNonce = new byte[TOKEN_BYTES];
    byte[] daemonNonce = new byte[TOKEN_BYTES];
    byte[] answer = new byte[TOKEN_BYTES];
    in.readFully(clientNonce);
    RANDOM.nextBytes(daemonNonce);
    socket.getOutputStream().write(daemonNonce);
    socket.getOutputStream().write(proof("daemon", clientNonce, daemonNonce));
    in.readFully(answer);
    return MessageDigest.isEqual(answer, proof("client", clientNonce, daemonNonce));
  }

  private byte[] proof(String role, byte[] clientNonce, byte[] daemonNonce) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
    mac.update(role.getBytes(StandardCharsets.UTF_8));
    mac.update(clientNonce);
    return mac.doFinal(daemonNonce);
  }
}

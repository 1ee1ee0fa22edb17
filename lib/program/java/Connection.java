package gulpantjavac.agent;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;

/**
 * The thread that serves Node's requests. lib/program/agent.ts describes the protocol. The agent never listens on a port,
 * and uses no cryptography, which would set up the JVM's security providers before the program has chosen them.
 */
final class Connection extends Thread {

  /** The status of a JVM that SIGTERM has ended. */
  private static final int TERMINATED = 143;

  private final Settings settings;
  private final Swapper swapper;
  private final Devtools devtools;
  private DataInputStream in;
  private OutputStream out;

  Connection(Settings settings, Swapper swapper, Devtools devtools) {
    super("gulp-ant-javac agent");
    setDaemon(true);
    this.settings = settings;
    this.swapper = swapper;
    this.devtools = devtools;
  }

  @Override
  public void run() {
    // The program goes on without its agent if the connection fails. Node then restarts it for every change.
    if (!connect()) return;
    try {
      while (true) send(answer(read()));
    } catch (IOException closed) {
      // Node has ended, or wants the program to end.
      ProcessHandle.current().descendants().forEach(ProcessHandle::destroy);
      System.exit(TERMINATED);
    }
  }

  private boolean connect() {
    try {
      Socket socket = Readiness.connect(settings.port, 0);
      socket.setTcpNoDelay(true);
      in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      out = socket.getOutputStream();
      send(settings.agentSecret);
      byte[] expected = settings.nodeSecret.getBytes(StandardCharsets.UTF_8);
      if (Arrays.equals(in.readNBytes(expected.length), expected)) return true;
      socket.close();
      return false;
    } catch (IOException | SecurityException failed) {
      return false;
    }
  }

  private String answer(Iterator<String> request) {
    try {
      switch (request.next()) {
        case "ready":
          Readiness.isReady = true;
          break;
        case "swap":
          swapper.swap(ClassChange.listFrom(request));
          break;
        case "restart":
          devtools.restart(request, () -> send("failed"));
          break;
        default:
          throw new Refusal("the request is unknown");
      }
      return "done";
    } catch (Refusal refusal) {
      return "refused " + refusal.getMessage();
    } catch (Exception | LinkageError | VirtualMachineError error) {
      return "refused the JVM refused: " + error;
    }
  }

  private Iterator<String> read() throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return Arrays.asList(new String(bytes, StandardCharsets.UTF_8).split("\0", -1)).iterator();
  }

  private synchronized void send(String line) {
    try {
      out.write((line.replace('\n', ' ').replace('\r', ' ') + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException gone) {
      // The next read also notices that Node has gone.
    }
  }
}

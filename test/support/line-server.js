import net from 'node:net';

/**
 * A server for Java 8 and later. It answers each line with `App.answer(line)`, on a thread of its own, and the line "pid"
 * with the name of its JVM. `App.start()` runs before it listens.
 */
export const SERVER = `import java.io.*; import java.net.*;
  public class Server {
    public static void main(String[] args) throws Exception {
      App.start();
      ServerSocket server = new ServerSocket(Integer.parseInt(args[0]), 50, InetAddress.getLoopbackAddress());
      new Thread(() -> { while (true) serve(server); }).start();
      App.afterStart();
    }
    static void serve(ServerSocket server) {
      try (Socket socket = server.accept()) {
        String line = new BufferedReader(new InputStreamReader(socket.getInputStream(), "UTF-8")).readLine();
        if (line != null) socket.getOutputStream().write(answer(line).getBytes("UTF-8"));
      } catch (IOException e) { throw new UncheckedIOException(e); }
    }
    static String answer(String line) {
      try {
        return line.equals("pid") ? java.lang.management.ManagementFactory.getRuntimeMXBean().getName() : App.answer(line);
      } catch (Throwable e) { return e.toString(); }
    }
  }`;

/** The class App for `SERVER`, from the bodies of its methods. */
export const app = ({ answer = 'return "one";', start = '', afterStart = '', members = '' } = {}) =>
  `public class App {
    ${members}
    static void start() throws Exception { ${start} }
    static void afterStart() throws Exception { ${afterStart} }
    static String answer(String line) throws Exception { ${answer} }
  }`;

/** Sends a line to a `SERVER`, and resolves to its answer. */
export const ask = (port, line = '') =>
  new Promise((resolve, reject) => {
    let text = '';
    const socket = net.connect(port, '127.0.0.1', () => socket.write(`${line}\n`));
    socket.setEncoding('utf8').on('data', (chunk) => (text += chunk));
    socket.on('error', reject).on('close', () => resolve(text));
  });

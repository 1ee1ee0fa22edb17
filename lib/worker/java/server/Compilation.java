package gulpantjavac.server;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.Semaphore;

/** One run of javac. It has a thread of its own, so that no processor's thread-locals outlast it. */
final class Compilation extends Thread {

  /** Held while compiling: System.out and the heap belong to one compilation at a time. */
  static final Semaphore TURN = new Semaphore(1);
  private static final long STACK_BYTES = 64 << 20;
  private static final int SYSTEM_ERROR = 3;

  private final Channel channel;
  private final String outputFile;
  private final String[] arguments;
  volatile boolean finished;

  /** The caller holds TURN. The request is `compile`, the file for all output, then javac's arguments. */
  Compilation(Channel channel, String[] request) {
    super(null, null, "javac", STACK_BYTES);
    this.channel = channel;
    outputFile = request[1];
    arguments = Arrays.copyOfRange(request, 2, request.length);
  }

  @Override
  public void run() {
    channel.send("started");
    int status = SYSTEM_ERROR;
    try {
      status = compile();
    } catch (IOException | RuntimeException | Error e) {
      e.printStackTrace();
    } finally {
      finished = true;
      // After a crash or a lack of memory, the JVM is not to be trusted.
      boolean broken = status >= SYSTEM_ERROR;
      Housekeeping.used();
      if (!broken) TURN.release();
      channel.send("done " + status + (broken ? " retiring" : ""));
      if (broken) Housekeeping.exit();
    }
  }

  private int compile() throws IOException {
    PrintStream idle = System.err;
    try (OutputStream file = new FileOutputStream(outputFile)) {
      PrintStream printed = new PrintStream(file, true, StandardCharsets.UTF_8);
      System.setOut(printed);
      System.setErr(printed);
      PrintWriter messages = new PrintWriter(new OutputStreamWriter(file, StandardCharsets.UTF_8), true);
      // The command line's own entry point: same rules as a forked javac, and a new context each time.
      int status = com.sun.tools.javac.Main.compile(arguments, messages);
      messages.flush();
      return status;
    } finally {
      System.setOut(idle);
      System.setErr(idle);
    }
  }
}

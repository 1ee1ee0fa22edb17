package gulpantjavac.server;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** One run of javac. It has a thread of its own, so that no processor's thread-locals outlast it. */
final class CompilerThread extends Thread {

  private static final long STACK_BYTES = 64 * 1024 * 1024;
  private static final int SYSTEM_ERROR = 3;

  private final Channel channel;
  private final String id;
  private final String outputFile;
  private final String[] arguments;
  volatile boolean finished;

  /** The caller has entered Turns. The request is `compile`, an id, the file for all output, then javac's arguments. */
  CompilerThread(Channel channel, String[] request) {
    super(null, null, "javac", STACK_BYTES);
    this.channel = channel;
    id = request[1];
    outputFile = request[2];
    arguments = Arrays.copyOfRange(request, 3, request.length);
  }

  @Override
  public void run() {
    channel.send("started " + id);
    int status = SYSTEM_ERROR;
    try {
      status = compile();
    } catch (IOException | RuntimeException | Error e) {
      e.printStackTrace();
    } finally {
      finished = true;
      // After a crash or a lack of memory, the JVM is not to be trusted.
      boolean broken = status >= SYSTEM_ERROR;
      Housekeeping.noteCompilation();
      if (broken) ClientLock.close();
      channel.send("done " + id + " " + status + (broken ? " retiring" : ""));
      ClientLock.release();
    }
  }

  private int compile() throws IOException {
    try (OutputStream file = new FileOutputStream(outputFile)) {
      OutputRouter.begin(file);
      try {
        PrintWriter messages = new PrintWriter(new OutputStreamWriter(file, StandardCharsets.UTF_8), true);
        // The command line's own entry point: same rules as a forked javac, and a new context each time.
        int status = com.sun.tools.javac.Main.compile(arguments, messages);
        messages.flush();
        return status;
      } finally {
        OutputRouter.end(file);
      }
    }
  }
}

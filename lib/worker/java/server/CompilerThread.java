package gulpantjavac.server;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Runs javac once, for one request. Each run has a new thread, so that no processor's thread-locals outlast it. */
final class CompilerThread extends Thread {

  private static final long STACK_BYTES = 64 * 1024 * 1024;
  /** javac's exit status for a system error. The only higher status is that of a crash. */
  private static final int SYSTEM_ERROR = 3;

  private final Channel channel;
  private final String id;
  private final String outputFile;
  private final String[] arguments;
  volatile boolean finished;

  /**
   * The request's fields are "compile", an id, the file for all output, and then javac's arguments. The caller must
   * have acquired ClientLock, which this thread releases when it ends.
   */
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
      // After a crash or a lack of memory the JVM cannot be trusted, so it takes no more requests and exits.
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
        // This is the entry point of javac's command line, so it follows the same rules as a forked javac, and makes a
        // new context for each run.
        int status = com.sun.tools.javac.Main.compile(arguments, messages);
        messages.flush();
        return status;
      } finally {
        OutputRouter.end(file);
      }
    }
  }
}

package gulpantjavac.server;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;

/** Runs javac once, for one request. Each run has a new thread, so that no processor's thread-locals outlast it. */
final class CompilerThread extends Thread {

  private static final long STACK_BYTES = 64 * 1024 * 1024;
  /** javac's exit status for a system error. The only higher status is that of a crash. */
  private static final int SYSTEM_ERROR = 3;
  private static final int FIRST_VARIABLE = 4;

  private final Channel channel;
  private final Isolation isolation;
  private final String id;
  private final String outputFile;
  private final Map<String, String> variables;
  private final String[] arguments;
  private int status = SYSTEM_ERROR;
  private boolean isDisturbed;
  volatile boolean finished;

  /**
   * The request's fields are "compile", an id, the file for all output, the number of environment variables, those
   * variables, and then javac's arguments. The caller must have acquired ClientLock, which this thread releases when it
   * ends.
   */
  CompilerThread(Channel channel, Isolation isolation, String[] request) {
    super(StrayThreads.GROUP, null, "javac", STACK_BYTES);
    this.channel = channel;
    this.isolation = isolation;
    id = request[1];
    outputFile = request[2];
    int firstArgument = FIRST_VARIABLE + Integer.parseInt(request[3]);
    variables = Environment.parse(Arrays.asList(request).subList(FIRST_VARIABLE, firstArgument));
    arguments = Arrays.copyOfRange(request, firstArgument, request.length);
  }

  @Override
  public void run() {
    channel.send("started " + id);
    boolean isBroken = false;
    try (OutputStream file = new FileOutputStream(outputFile)) {
      if (isolation.begin(variables)) compile(file);
      else isDisturbed = true;
    } catch (IOException | RuntimeException | Error e) {
      isBroken = true;
      e.printStackTrace();
    } finally {
      finished = true;
      boolean retires = isBroken || isolation.isSpoiled();
      Housekeeping.noteCompilation();
      if (retires) ClientLock.close();
      channel.send("done " + id + " " + status + (retires ? " retiring" : "") + (isDisturbed ? " disturbed" : ""));
      ClientLock.release();
    }
  }

  private void compile(OutputStream file) {
    OutputRouter.begin(file);
    OpenJars jars = new OpenJars(arguments);
    try {
      PrintWriter messages = new PrintWriter(new OutputStreamWriter(file, StandardCharsets.UTF_8), true);
      // This is the entry point of javac's command line, so it follows the same rules as a forked javac, and makes a
      // new context for each run.
      status = com.sun.tools.javac.Main.compile(arguments, messages);
      messages.flush();
    } finally {
      jars.close();
      // The output is still open, as shutdown hooks may print.
      isDisturbed = isolation.end(status >= SYSTEM_ERROR);
      OutputRouter.end(file);
    }
  }
}

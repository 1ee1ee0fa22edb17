package gulpantjavac.server;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** System.out and System.err, which lead each thread's prints to the output of its own compilation. */
final class OutputRouter extends OutputStream {

  private static final PrintStream ORIGINAL_ERR = System.err;
  private static final InheritableThreadLocal<OutputStream> THREAD_OUTPUT = new InheritableThreadLocal<>();
  private static final Deque<OutputStream> OPEN_OUTPUTS = new ConcurrentLinkedDeque<>();

  private OutputRouter() {}

  /** For this thread and those that it starts. The streams are set anew, as a processor may have closed or replaced them. */
  static void begin(OutputStream output) {
    THREAD_OUTPUT.set(output);
    OPEN_OUTPUTS.add(output);
    PrintStream printed = new PrintStream(new OutputRouter(), true, StandardCharsets.UTF_8);
    System.setOut(printed);
    System.setErr(printed);
  }

  static void end(OutputStream output) {
    OPEN_OUTPUTS.remove(output);
  }

  @Override
  public void write(int value) throws IOException {
    target().write(value);
  }

  @Override
  public void write(byte[] bytes, int start, int length) throws IOException {
    target().write(bytes, start, length);
  }

  /** A thread of a pool outlives the compilation that started it, and then most likely works for the latest. */
  private static OutputStream target() {
    OutputStream output = OPEN_OUTPUTS.contains(THREAD_OUTPUT.get()) ? THREAD_OUTPUT.get() : OPEN_OUTPUTS.peekLast();
    return output == null ? ORIGINAL_ERR : output;
  }
}

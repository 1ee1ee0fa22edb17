package gulpantjavac.server;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * The stream behind System.out and System.err. Several compilations can run at once, so it sends what each thread
 * prints to the output file of that thread's compilation.
 */
final class OutputRouter extends OutputStream {

  private static final PrintStream ORIGINAL_ERR = System.err;
  private static final InheritableThreadLocal<OutputStream> THREAD_OUTPUT = new InheritableThreadLocal<>();
  private static final Deque<OutputStream> OPEN_OUTPUTS = new ConcurrentLinkedDeque<>();

  private OutputRouter() {}

  /** Replaces System.out and System.err. */
  static void install() {
    PrintStream printed = new PrintStream(new OutputRouter(), true, StandardCharsets.UTF_8) {
      @Override
      public void close() {
        // A processor must not close the stream for other compilations.
      }
    };
    System.setOut(printed);
    System.setErr(printed);
  }

  /** Sends what the current thread prints to `output`, and likewise for the threads that it starts. */
  static void begin(OutputStream output) {
    THREAD_OUTPUT.set(output);
    OPEN_OUTPUTS.add(output);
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

  /**
   * Returns the output for the current thread. A thread in a pool can outlive the compilation that started it. It then
   * most likely works for the latest compilation, and gets that one's output.
   */
  private static OutputStream target() {
    OutputStream output = OPEN_OUTPUTS.contains(THREAD_OUTPUT.get()) ? THREAD_OUTPUT.get() : OPEN_OUTPUTS.peekLast();
    return output == null ? ORIGINAL_ERR : output;
  }
}

package gulpantjavac.server;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** System.out and System.err, which lead each thread's prints to the output of its own compilation. */
final class Prints extends OutputStream {

  private static final PrintStream IDLE = System.err;
  private static final InheritableThreadLocal<OutputStream> OWN = new InheritableThreadLocal<>();
  private static final Deque<OutputStream> OPEN = new ConcurrentLinkedDeque<>();

  private Prints() {}

  /** For this thread and those that it starts. The streams are set anew, as a processor may have closed or replaced them. */
  static void begin(OutputStream output) {
    OWN.set(output);
    OPEN.add(output);
    PrintStream printed = new PrintStream(new Prints(), true, StandardCharsets.UTF_8);
    System.setOut(printed);
    System.setErr(printed);
  }

  static void end(OutputStream output) {
    OPEN.remove(output);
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
    OutputStream output = OPEN.contains(OWN.get()) ? OWN.get() : OPEN.peekLast();
    return output == null ? IDLE : output;
  }
}

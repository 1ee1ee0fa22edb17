package gulpantjavac.server;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.URLConnection;
import java.util.Arrays;

/** The resident compiler. It serves its parent over standard input and output, or any client as a daemon. */
public final class Worker {

  private Worker() {}

  public static void main(String[] args) throws IOException {
    if (args.length > 0 && args[0].equals("train")) train(Arrays.copyOfRange(args, 1, args.length));
    Channel parent = new Channel(System.in, new FileOutputStream(FileDescriptor.out));
    System.setIn(new ByteArrayInputStream(new byte[0]));
    System.setOut(System.err);
    // The cache would serve a replaced jar's old contents, and keep the file open on Windows.
    URLConnection.setDefaultUseCaches("jar", false);
    Housekeeping.begin();
    try {
      while (true) {
        String[] request = parent.read();
        if (request[0].equals("daemon")) {
          new Daemon(request[1], request[2]).serve(parent);
        } else if (request[0].equals("warm")) {
          // Not a lambda, which a new JVM is slow to link.
          new Thread() {
            @Override
            public void run() {
              warmUp();
            }
          }.start();
        } else if (ClientLock.acquire("parent", Long.MAX_VALUE)) {
          new CompilerThread(parent, request).start();
        }
      }
    } catch (EOFException parentGone) {
      Housekeeping.exit();
    }
  }

  /** WarmUp is left out of the worker on a JDK where it does not compile, so it is found by name. */
  private static void warmUp() {
    try {
      ((Runnable) Class.forName("gulpantjavac.server.WarmUp").getDeclaredConstructor().newInstance()).run();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      // Only time is lost.
    }
  }

  /** Loads the classes that a build needs, for the JVM to archive as it exits. */
  private static void train(String[] arguments) {
    warmUp();
    System.exit(com.sun.tools.javac.Main.compile(arguments));
  }
}

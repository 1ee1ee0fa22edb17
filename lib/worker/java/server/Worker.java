package gulpantjavac.server;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.URLConnection;
import java.util.Arrays;
import java.util.Map;

/**
 * The main class of the JVM that stays running between compilations. It serves its parent process over standard input
 * and output, or, as a daemon, any client that knows the secret.
 */
public final class Worker {

  private Worker() {}

  public static void main(String[] args) throws IOException {
    if (args.length > 0 && args[0].equals("train")) train(Arrays.copyOfRange(args, 1, args.length));
    Channel parent = new Channel(System.in, new FileOutputStream(FileDescriptor.out));
    // Standard input and output carry the protocol, so javac and processors must not use them.
    System.setIn(new ByteArrayInputStream(new byte[0]));
    OutputRouter.install();
    // The JVM's jar cache would serve a replaced jar's old contents, and would keep the file open on Windows.
    URLConnection.setDefaultUseCaches("jar", false);
    Housekeeping.begin();
    try {
      // The first request lists the environment variables that the JVM was started with.
      Isolation isolation = new Isolation(Environment.parse(Arrays.asList(parent.read())));
      while (true) {
        String[] request = parent.read();
        if (request[0].equals("daemon")) {
          new Daemon(request[1], request[2]).serve(parent, isolation);
        } else if (request[0].equals("warm")) {
          // This is an anonymous class because a new JVM is slow to link a lambda.
          new Thread() {
            @Override
            public void run() {
              warmUp();
            }
          }.start();
          isolation.prepare();
        } else if (ClientLock.acquire("parent", Long.MAX_VALUE)) {
          new CompilerThread(parent, isolation, request).start();
        }
      }
    } catch (EOFException parentGone) {
      Housekeeping.exit();
    }
  }

  /** Runs WarmUp, which is looked up by name because it is left out on a JDK where it does not compile. */
  private static void warmUp() {
    try {
      ((Runnable) Class.forName("gulpantjavac.server.WarmUp").getDeclaredConstructor().newInstance()).run();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      // Without the warm-up, the first compilation is only slower.
    }
  }

  /** Compiles once and exits, so that the JVM writes the classes that a build needs into its class-data archive. */
  private static void train(String[] arguments) {
    Isolation isolation = new Isolation(Map.of());
    warmUp();
    isolation.begin(Map.of());
    int status = com.sun.tools.javac.Main.compile(arguments);
    isolation.end(false);
    System.exit(status);
  }
}

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/**
 * Plain javac without its start-up time. Each input line names a file of NUL-ended arguments, and
 * each output line is a status. All of javac's messages go to a file beside the arguments.
 */
public class Oracle {

  public static void main(String[] args) throws Exception {
    // The cache would serve a replaced jar's old contents.
    URLConnection.setDefaultUseCaches("jar", false);
    PrintStream answers = System.out;
    // What processors print is no answer.
    System.setOut(System.err);
    Properties original = System.getProperties();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      // A property that a processor sets must not reach the next compile.
      System.setProperties((Properties) original.clone());
      StringWriter messages = new StringWriter();
      int status = com.sun.tools.javac.Main.compile(
        Files.readString(Path.of(line)).split("\0"),
        new PrintWriter(messages)
      );
      Files.writeString(Path.of(line + ".output"), messages.toString());
      answers.println(status + " " + messages.toString().lines().findFirst().orElse(""));
    }
  }
}

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;

/** Plain javac without its start-up time: each input line names an argument file, each output line is a status. */
public class Oracle {

  public static void main(String[] args) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      StringWriter messages = new StringWriter();
      int status = com.sun.tools.javac.Main.compile(new String[] { "@" + line }, new PrintWriter(messages));
      System.out.println(status + " " + messages.toString().lines().findFirst().orElse(""));
    }
  }
}

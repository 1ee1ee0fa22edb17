package gulpantjavac.agent;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** What Node tells the agent as the JVM starts. lib/program/agent.ts writes it to a file that only the user can read. */
final class Settings {

  final int port;
  /** The secret by which Node knows the agent, and the one by which the agent knows Node. Each is used once. */
  final String agentSecret;
  final String nodeSecret;
  final boolean swaps;
  final boolean isReadyAtOnce;
  /** The port whose opening makes the program ready, or 0. */
  final int readyPort;
  final boolean hasDebugger;
  /** The binary names of the classes in the program's class folders. */
  final Iterator<String> classNames;

  Settings(String file) throws IOException {
    List<String> lines;
    try (InputStream in = new FileInputStream(file)) {
      lines = Arrays.asList(new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n"));
    }
    Iterator<String> fields = lines.iterator();
    port = Integer.parseInt(fields.next());
    agentSecret = fields.next();
    nodeSecret = fields.next();
    swaps = Boolean.parseBoolean(fields.next());
    isReadyAtOnce = Boolean.parseBoolean(fields.next());
    readyPort = Integer.parseInt(fields.next());
    hasDebugger = Boolean.parseBoolean(fields.next());
    classNames = fields;
  }
}

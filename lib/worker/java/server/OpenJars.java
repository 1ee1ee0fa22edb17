package gulpantjavac.server;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipFile;

/**
 * Holds the jars of the classpath open during one compile. javac opens each twice, for its manifest and to look for
 * plugins, and the JDK reads a jar's directory only once while the jar stays open.
 */
final class OpenJars {

  /** Each takes a file descriptor, of which javac needs its own. */
  private static final int MAX_JARS = 400;

  private final List<ZipFile> jars = new ArrayList<>();

  OpenJars(String[] javacArguments) {
    List<String> arguments = Arrays.asList(javacArguments);
    int flag = arguments.indexOf("-classpath");
    // With a path of their own, plugins are not looked for on the classpath.
    if (flag < 0 || flag + 1 == arguments.size() || arguments.contains("-processorpath")) return;
    for (String entry : arguments.get(flag + 1).split(File.pathSeparator)) {
      try {
        if (entry.endsWith(".jar") && jars.size() < MAX_JARS) jars.add(new ZipFile(entry));
      } catch (IOException | RuntimeException unreadable) {
        // javac says what is wrong with the jar.
      }
    }
  }

  void close() {
    for (ZipFile jar : jars) {
      try {
        jar.close();
      } catch (IOException ignored) {
        // Nothing was written, so nothing is lost.
      }
    }
  }
}

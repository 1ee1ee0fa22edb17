import com.sun.tools.javac.file.FSInfo;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Prints a line for each of the jars 0.jar, 1.jar and so on in a folder: whether javac takes it for a multi-release jar,
 * and the entries of its Class-Path, between tabs. For a jar that javac refuses, the line is "refused".
 */
public class ManifestReader {

  public static void main(String[] args) {
    for (int index = 0; index < Integer.parseInt(args[1]); index++) {
      Path jar = Path.of(args[0], index + ".jar");
      try (FileSystem entries = FileSystems.newFileSystem(jar, Map.of("multi-release", "17"))) {
        StringJoiner line = new StringJoiner("\t").add("" + Files.exists(entries.getPath("versioned")));
        for (Path entry : new FSInfo() {}.getJarClassPath(jar)) line.add(entry.toUri().toASCIIString());
        System.out.println(line);
      } catch (Exception e) {
        System.out.println("refused");
      }
    }
  }
}

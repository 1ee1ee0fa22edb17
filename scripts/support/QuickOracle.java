import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * Clean builds of a large program with fixed flags, which are the arguments. Classes are hashed in memory, and a build
 * ends at the first message that dooms it. Each input line lists the sources; each output line is "ok" with names and
 * hashes, or "error" or "crash" with a message. Tabs separate the fields.
 */
public class QuickOracle {

  static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  // Shared, so that jars are opened once.
  static final StandardJavaFileManager FILES = JAVAC.getStandardFileManager(null, null, StandardCharsets.UTF_8);

  public static void main(String[] flags) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      System.out.println(build(List.of(flags), line.split("\t")).replaceAll("\\R", " "));
    }
  }

  static String build(List<String> flags, String[] sources) throws Exception {
    Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
    String[] doom = { null };
    DiagnosticListener<JavaFileObject> listener = message -> {
      Diagnostic.Kind kind = message.getKind();
      boolean isWarning = kind == Diagnostic.Kind.WARNING || kind == Diagnostic.Kind.MANDATORY_WARNING;
      if (kind != Diagnostic.Kind.ERROR && !(isWarning && flags.contains("-Werror"))) return;
      if (doom[0] == null) doom[0] = message.toString().lines().findFirst().orElse("");
      throw new IllegalStateException("doomed");
    };
    StringWriter noise = new StringWriter();
    boolean passed = false;
    try {
      passed = JAVAC.getTask(noise, inMemory(classes), listener, flags, null, FILES.getJavaFileObjects(sources)).call();
    } catch (RuntimeException thrown) {
      noise.write(thrown.toString());
    }
    if (doom[0] != null) return "error\t" + doom[0];
    if (!passed) return "crash\t" + noise;
    StringJoiner reply = new StringJoiner("\t").add("ok");
    MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
    classes.forEach((name, bytes) -> reply.add(name).add(HexFormat.of().formatHex(sha1.digest(bytes.toByteArray()))));
    return reply.toString();
  }

  static JavaFileManager inMemory(Map<String, ByteArrayOutputStream> classes) {
    return new ForwardingJavaFileManager<JavaFileManager>(FILES) {
      @Override
      public JavaFileObject getJavaFileForOutput(
        Location place,
        String name,
        JavaFileObject.Kind kind,
        FileObject sibling
      ) {
        return new ForwardingJavaFileObject<JavaFileObject>((JavaFileObject) sibling) {
          @Override
          public OutputStream openOutputStream() {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            classes.put(name.replace('.', '/') + kind.extension, bytes);
            return bytes;
          }
        };
      }
    };
  }
}

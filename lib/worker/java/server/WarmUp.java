package gulpantjavac.server;

import java.io.OutputStream;
import java.io.Writer;
import java.net.URI;
import java.util.List;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.JavaFileObject.Kind;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Compiles a tiny class in memory, so that javac is loaded by the time gulp has read the sources. This is an optional
 * part.
 */
final class WarmUp implements Runnable {

  private static final String SOURCE =
    "import java.util.*; class W { @Deprecated int f(List<String> l) {" +
    " for (String s : l) l.forEach(t -> f(null)); return 1; } }";

  /** Serves as the source to compile, and as a class file whose bytes are thrown away. */
  private static final class InMemoryFile extends SimpleJavaFileObject {

    InMemoryFile(Kind kind) {
      super(URI.create("scrap:///W" + kind.extension), kind);
    }

    @Override
    public CharSequence getCharContent(boolean ignoreErrors) {
      return SOURCE;
    }

    @Override
    public OutputStream openOutputStream() {
      return OutputStream.nullOutputStream();
    }
  }

  @Override
  public void run() {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    JavaFileManager standard = compiler.getStandardFileManager(null, null, null);
    JavaFileManager discarding = new ForwardingJavaFileManager<JavaFileManager>(standard) {
      @Override
      public JavaFileObject getJavaFileForOutput(Location place, String name, Kind kind, FileObject sibling) {
        return new InMemoryFile(kind);
      }
    };
    try (discarding) {
      List<JavaFileObject> sources = List.of(new InMemoryFile(Kind.SOURCE));
      compiler.getTask(Writer.nullWriter(), discarding, null, List.of("-proc:none"), null, sources).call();
    } catch (Exception | VirtualMachineError ignored) {
      // A failed warm-up only costs time. The real compilation reports whatever is wrong.
    }
  }
}

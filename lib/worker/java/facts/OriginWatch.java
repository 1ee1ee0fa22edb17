package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol.ClassSymbol;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaFileObject;

/**
 * Notices when a processor opens the file that a class came from, and so sees its method bodies. A processor gets that
 * file from Elements.getFileObjectOf, or from the class's symbol, as Immutables does.
 */
final class OriginWatch {

  private final List<ClassSymbol> watched = new ArrayList<>();
  private final BiConsumer<ClassSymbol, JavaFileObject> onOpen;

  OriginWatch(BiConsumer<ClassSymbol, JavaFileObject> onOpen) {
    this.onOpen = onOpen;
  }

  /** Wraps the files of a class, until end() is called. */
  void watch(ClassSymbol symbol) {
    watched.add(symbol);
    boolean isOneFile = symbol.classfile == symbol.sourcefile;
    symbol.sourcefile = wrap(symbol, symbol.sourcefile);
    symbol.classfile = isOneFile ? symbol.sourcefile : wrap(symbol, symbol.classfile);
  }

  /** Gives javac its own files back. */
  void end() {
    for (ClassSymbol symbol : watched) {
      symbol.sourcefile = unwrap(symbol.sourcefile);
      symbol.classfile = unwrap(symbol.classfile);
    }
    watched.clear();
  }

  /** Returns javac's own file, whether or not this one is a wrapper. */
  static JavaFileObject unwrap(JavaFileObject file) {
    return file instanceof WatchedOrigin ? ((WatchedOrigin) file).real() : file;
  }

  private JavaFileObject wrap(ClassSymbol symbol, JavaFileObject file) {
    return file == null ? null : new WatchedOrigin(symbol, file);
  }

  /** Reports each call that gives a file's contents, its time, or a path to it. It is public for processors' reflection. */
  public final class WatchedOrigin extends ForwardingJavaFileObject<JavaFileObject> {

    private final ClassSymbol symbol;

    WatchedOrigin(ClassSymbol symbol, JavaFileObject file) {
      super(file);
      this.symbol = symbol;
    }

    JavaFileObject real() {
      return fileObject;
    }

    private JavaFileObject opened() {
      onOpen.accept(symbol, fileObject);
      return fileObject;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreErrors) throws IOException {
      return opened().getCharContent(ignoreErrors);
    }

    @Override
    public Reader openReader(boolean ignoreErrors) throws IOException {
      return opened().openReader(ignoreErrors);
    }

    @Override
    public InputStream openInputStream() throws IOException {
      return opened().openInputStream();
    }

    @Override
    public URI toUri() {
      return opened().toUri();
    }

    @Override
    public String getName() {
      return opened().getName();
    }

    @Override
    public long getLastModified() {
      return opened().getLastModified();
    }

    // The kind tells a source from a class file, so the processor must get the source, as in a clean build.
    @Override
    public Kind getKind() {
      return opened().getKind();
    }

    @Override
    public String toString() {
      return opened().toString();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof JavaFileObject && fileObject.equals(unwrap((JavaFileObject) other));
    }

    @Override
    public int hashCode() {
      return fileObject.hashCode();
    }
  }
}

package gulpantjavac.facts;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Plugin;
import com.sun.tools.javac.api.BasicJavacTask;
import com.sun.tools.javac.util.Context;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/**
 * The javac plugin that joins each compilation, in the worker or in a forked javac. It marks javac's diagnostics. When
 * its argument names a source list, it also collects and reports facts.
 */
public final class BuildPlugin implements Plugin {

  static final String NAME = "GulpAntJavac";

  @Override
  public String getName() {
    return NAME;
  }

  @Override
  public void init(JavacTask task, String... args) {
    Context context = ((BasicJavacTask) task).getContext();
    OptionalPart.install("MarkedDiagnostics", context);
    if (args.length == 0) return;
    // javac splits a plugin's arguments at spaces, so the source list's path is encoded in Base64.
    SourceList list = new SourceList(new String(Base64.getUrlDecoder().decode(args[0]), StandardCharsets.UTF_8));
    context.put(SourceList.class, list);
    task.addTaskListener(new Collector(context, list));
  }
}

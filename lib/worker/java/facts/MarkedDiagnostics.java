package gulpantjavac.facts;

import com.sun.tools.javac.api.DiagnosticFormatter;
import com.sun.tools.javac.main.JavaCompiler;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.JCDiagnostic;
import com.sun.tools.javac.util.Log;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import javax.tools.Diagnostic;

/**
 * Makes javac print each diagnostic as one line of JSON that starts with a mark, in order with its other output.
 * lib/compilers/messages.ts reads those lines. This is an optional part.
 */
final class MarkedDiagnostics implements DiagnosticFormatter<JCDiagnostic> {

  private static final String MARK = "@gulp-ant-javac:diagnostic ";
  private final DiagnosticFormatter<JCDiagnostic> plain;

  private MarkedDiagnostics(DiagnosticFormatter<JCDiagnostic> plain) {
    this.plain = plain;
  }

  static void install(Context context) {
    // The compiler must exist first, because creating it sets the formatter that this class wraps.
    JavaCompiler.instance(context);
    Log log = Log.instance(context);
    log.setDiagnosticFormatter(new MarkedDiagnostics(log.getDiagnosticFormatter()));
  }

  @Override
  public String format(JCDiagnostic diagnostic, Locale locale) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("severity", severity(diagnostic.getKind()));
    fields.put("message", plain.formatMessage(diagnostic, locale));
    if (diagnostic.getSource() != null) fields.put("file", diagnostic.getSource().getName());
    if (diagnostic.getLineNumber() > 0) {
      fields.put("line", diagnostic.getLineNumber());
      // Tabs are not expanded, because editors count a tab as one column.
      fields.put("column", diagnostic.getDiagnosticSource().getColumnNumber((int) diagnostic.getPosition(), false));
    }
    fields.put("code", diagnostic.getCode());
    if (diagnostic.isFlagSet(JCDiagnostic.DiagnosticFlag.SYNTAX)) fields.put("isSyntaxError", true);
    fields.put("text", plain.format(diagnostic, locale));
    return Json.write(new StringBuilder(MARK), fields).toString();
  }

  private static String severity(Diagnostic.Kind kind) {
    if (kind == Diagnostic.Kind.ERROR) return "error";
    return kind == Diagnostic.Kind.WARNING || kind == Diagnostic.Kind.MANDATORY_WARNING ? "warning" : "note";
  }

  @Override
  public boolean displaySource(JCDiagnostic diagnostic) {
    return plain.displaySource(diagnostic);
  }

  @Override
  public String formatMessage(JCDiagnostic diagnostic, Locale locale) {
    return plain.formatMessage(diagnostic, locale);
  }

  @Override
  public String formatKind(JCDiagnostic diagnostic, Locale locale) {
    return plain.formatKind(diagnostic, locale);
  }

  @Override
  public String formatSource(JCDiagnostic diagnostic, boolean fullName, Locale locale) {
    return plain.formatSource(diagnostic, fullName, locale);
  }

  @Override
  public String formatPosition(JCDiagnostic diagnostic, PositionKind kind, Locale locale) {
    return plain.formatPosition(diagnostic, kind, locale);
  }

  @Override
  public Configuration getConfiguration() {
    return plain.getConfiguration();
  }
}

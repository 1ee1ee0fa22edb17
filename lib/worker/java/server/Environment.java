package gulpantjavac.server;

import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadPoolExecutor;

/** Makes System.getenv return the variables that the client has now, in place of those that the JVM started with. */
final class Environment {

  private final JdkFields fields;
  private final Map<String, String> original;
  private Map<String, String> current;

  /** `original` is what the parent process gave this JVM. Variables that the system added to it are left alone. */
  Environment(JdkFields fields, Map<String, String> original) {
    this.fields = fields;
    this.original = original;
    current = original;
  }

  /** Reads fields of the form NAME=value. On Windows, a name may itself start with an equals sign. */
  static Map<String, String> parse(List<String> assignments) {
    Map<String, String> variables = new HashMap<>();
    for (String assignment : assignments) {
      int sign = assignment.indexOf('=', 1);
      if (sign > 0) variables.put(assignment.substring(0, sign), assignment.substring(sign + 1));
    }
    return variables;
  }

  boolean is(Map<String, String> variables) {
    return current.equals(variables);
  }

  void set(Map<String, String> variables) {
    if (is(variables)) return;
    update(fields.ofObject(System.getenv(), "m"), variables);
    // Only Windows has this second map.
    update(fields.ofClass("java.lang.ProcessEnvironment", "theCaseInsensitiveEnvironment"), variables);
    current = variables;
  }

  /** Returns whether a program may have got the wrong variables. It inherits those that the JVM started with. */
  boolean mayHaveMisledProgram() {
    return !is(original) && hasStartedProgram();
  }

  /** On Windows only the start of a program initialises ProcessImpl. Elsewhere a pool's thread awaits each program. */
  private boolean hasStartedProgram() {
    if (File.separatorChar == '\\') return fields.ofClass("java.lang.ProcessImpl", "fdAccess") != null;
    Object pool = fields.ofClass("java.lang.ProcessHandleImpl", "processReaperExecutor");
    return pool instanceof ThreadPoolExecutor && ((ThreadPoolExecutor) pool).getLargestPoolSize() > 0;
  }

  @SuppressWarnings("unchecked")
  private void update(Object jdkMap, Map<String, String> variables) {
    if (!(jdkMap instanceof Map)) return;
    Map<String, String> map = (Map<String, String>) jdkMap;
    for (String name : current.keySet()) if (!variables.containsKey(name)) map.remove(name);
    for (String name : variables.keySet()) {
      if (!variables.get(name).equals(current.get(name))) map.put(name, variables.get(name));
    }
  }
}

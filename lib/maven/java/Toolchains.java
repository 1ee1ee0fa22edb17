package gulpantjavac.maven;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the JDK that a plugin's configuration chooses among those in toolchains.xml. */
final class Toolchains {

  private Toolchains() {}

  /** Returns the javac of the first JDK that meets the requirements, or an empty text if there are none or none does. */
  static String javacFor(Parameter requirements, Reflected session, Reflected container) {
    if (requirements.children.isEmpty()) return "";
    Map<String, String> wanted = new HashMap<>();
    for (Parameter each : requirements.children) wanted.put(each.name, each.text);
    Reflected manager = container.call("lookup", Reflected.type("org.apache.maven.toolchain.ToolchainManager"));
    List<Reflected> found = manager.call("getToolchains", session, "jdk", wanted).items();
    return found.isEmpty() ? "" : found.get(0).call("findTool", "javac").toString();
  }
}

package gulpantjavac.maven;

/** Finds the main class that a project's pom names. Maven has no one place for it, but each plugin has its own. */
final class MainClass {

  /**
   * The places to look, in order. Each is a plugin, followed by the properties that stand for its parameter. Those that
   * run a program come first, and then those that write a manifest.
   */
  private static final String[][] PLACES = {
    { "spring-boot-maven-plugin", "spring-boot.run.main-class", "start-class" },
    { "exec-maven-plugin", "exec.mainClass" },
    { "javafx-maven-plugin", "javafx.mainClass" },
    { "maven-jar-plugin" },
    { "maven-shade-plugin" },
    { "maven-assembly-plugin" },
  };

  private MainClass() {}

  /** Returns the class's name, or an empty text if the pom names none. */
  static String of(Reflected session, Reflected project) {
    for (String[] place : PLACES) {
      String name = inPlugin(project, place[0]);
      for (int i = 1; i < place.length && name.isEmpty(); i++) {
        name = property(session.get("userProperties"), place[i]);
        if (name.isEmpty()) name = property(project.get("properties"), place[i]);
      }
      // A name may follow that of its module, but a project's classes are run on the classpath.
      if (!name.isEmpty()) return name.substring(name.indexOf('/') + 1);
    }
    return "";
  }

  private static String inPlugin(Reflected project, String artifactId) {
    for (Reflected plugin : project.list("buildPlugins")) {
      if (!plugin.text("artifactId").equals(artifactId)) continue;
      String name = below(plugin.get("configuration"));
      // An execution of the exec plugin is a step of the build, such as a generator.
      if (artifactId.equals("exec-maven-plugin")) return name;
      for (Reflected execution : plugin.list("executions")) {
        if (name.isEmpty()) name = below(execution.get("configuration"));
      }
      return name;
    }
    return "";
  }

  private static String below(Reflected element) {
    for (Reflected child : element.list("children")) {
      boolean isMainClass = child.text("name").matches("mainClass|Main-Class");
      String name = isMainClass ? usable(child.text("value")) : below(child);
      if (!name.isEmpty()) return name;
    }
    return "";
  }

  private static String property(Reflected properties, String key) {
    return usable(properties.call("getProperty", key).toString());
  }

  /** Spring's parent pom has ${start-class} in several places, whether or not that property is set. */
  private static String usable(String value) {
    return value.contains("${") ? "" : value.trim();
  }
}

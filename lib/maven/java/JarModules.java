package gulpantjavac.maven;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The name and the requirements that each jar would have on a module path. */
final class JarModules {

  private JarModules() {}

  static Map<String, Object> describe(Set<String> jars) {
    Map<String, Object> modules = new LinkedHashMap<>();
    for (String jar : jars) {
      try {
        Object paths = new Path[] { Paths.get(jar) };
        Reflected finder = Reflected.callStatic("java.lang.module.ModuleFinder", "of", paths);
        for (Reflected reference : finder.call("findAll").items())
          modules.put(jar, describe(reference.call("descriptor")));
      } catch (Reflected.CallException e) {
        // It cannot be a module, or this is Java 8. Either way it stays on the classpath.
      }
    }
    return modules;
  }

  private static Map<String, Object> describe(Reflected descriptor) {
    Map<String, Object> module = new LinkedHashMap<>();
    module.put("name", descriptor.call("name"));
    module.put(
      "requires",
      descriptor
        .call("requires")
        .items()
        .stream()
        .map(each -> each.call("name"))
        .collect(Collectors.toList())
    );
    return module;
  }
}

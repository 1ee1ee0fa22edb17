package gulpantjavac.maven;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the module name that each jar would have on a module path, and the modules that it would require. */
final class JarModules {

  private JarModules() {}

  static Map<String, Object> describe(Set<String> jars) {
    Map<String, Object> modules = new LinkedHashMap<>();
    for (String jar : jars) {
      try {
        Object paths = new Path[] { Paths.get(jar) };
        Reflected finder = Reflected.callStatic("java.lang.module.ModuleFinder", "of", paths);
        List<Reflected> references = finder.call("findAll").items();
        for (Reflected reference : references) modules.put(jar, describe(reference.call("descriptor")));
      } catch (Reflected.CallException e) {
        // The jar cannot be a module, or Maven runs on Java 8. Either way, the jar stays on the classpath.
      }
    }
    return modules;
  }

  private static Map<String, Object> describe(Reflected descriptor) {
    Map<String, Object> module = new LinkedHashMap<>();
    module.put("name", descriptor.call("name"));
    List<Reflected> requires = new ArrayList<>();
    for (Reflected each : descriptor.call("requires").items()) requires.add(each.call("name"));
    module.put("requires", requires);
    return module;
  }
}

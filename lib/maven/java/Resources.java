package gulpantjavac.maven;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;

/** Describes a project's resource folders, and what filtering can replace in them. */
final class Resources {

  private Resources() {}

  static List<Object> describe(List<Reflected> resources) {
    List<Object> described = new ArrayList<>();
    for (Reflected resource : resources) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("folder", resource.text("directory"));
      fields.put("includes", resource.list("includes"));
      fields.put("excludes", resource.list("excludes"));
      fields.put("targetPath", resource.text("targetPath"));
      fields.put("isFiltered", resource.call("isFiltering").isTrue());
      described.add(fields);
    }
    return described;
  }

  /** Returns the names of the properties that filtering knows, apart from the environment's. Values may be secret. */
  static Set<String> propertyNames(Reflected session, Reflected project) {
    Set<String> names = new TreeSet<>();
    for (Reflected each : Arrays.asList(
      project.get("properties"),
      session.get("userProperties"),
      session.get("systemProperties")
    )) {
      for (String name : ((Properties) each.value).stringPropertyNames()) if (!name.startsWith("env.")) names.add(name);
    }
    return names;
  }

  /** Returns the words with which an expression can start to call a getter of the project, as in ${build.finalName}. */
  static Set<String> getterNames(Reflected project) {
    Set<String> names = new TreeSet<>();
    for (Method method : project.value.getClass().getMethods()) {
      String name = method.getName().replaceFirst("^(get|is)", "");
      boolean isGetter = !name.isEmpty() && !name.equals(method.getName()) && method.getParameterCount() == 0;
      if (isGetter) names.add(Character.toLowerCase(name.charAt(0)) + name.substring(1));
    }
    return names;
  }
}

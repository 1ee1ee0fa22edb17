package gulpantjavac.maven;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An element of a Maven plugin's configuration. It has either text or children, or neither if it is not set. */
final class Parameter {

  final String name;
  final String text;
  final List<Parameter> children = new ArrayList<>();
  /** Whether Maven would set the parameter to text, which may be empty. */
  boolean hasText;

  Parameter(String name, String text) {
    this.name = name;
    this.text = text;
  }

  /** Returns the first child with this name, or an empty parameter if there is none. */
  Parameter child(String wanted) {
    for (Parameter child : children) if (child.name.equals(wanted)) return child;
    return new Parameter(wanted, "");
  }

  Map<String, Object> report() {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("name", name);
    report.put("text", text);
    report.put("hasValue", hasText || !children.isEmpty());
    report.put("children", children.stream().map(Parameter::report).collect(Collectors.toList()));
    return report;
  }
}

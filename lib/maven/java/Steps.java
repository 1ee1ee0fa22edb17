package gulpantjavac.maven;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The plugin goals that Maven would run for the current project, each with the parameters that it would get. */
final class Steps {

  private final Dynamic session;
  private final Dynamic container;
  private final Dependencies dependencies;
  private final Set<String> reported = new HashSet<>();

  Steps(Dynamic session, Dynamic container, Dependencies dependencies) {
    this.session = session;
    this.container = container;
    this.dependencies = dependencies;
  }

  /** Leaves out the steps that an earlier call returned. */
  List<Object> upTo(String phase) {
    Dynamic lifecycle = container.call("lookup", Dynamic.type("org.apache.maven.lifecycle.LifecycleExecutor"));
    Dynamic plan = lifecycle.call("calculateExecutionPlan", session, new String[] { phase });
    List<Object> steps = new ArrayList<>();
    for (Dynamic execution : plan.list("mojoExecutions")) {
      if (reported.add(execution.toString())) steps.add(describe(execution));
    }
    return steps;
  }

  private Map<String, Object> describe(Dynamic execution) {
    Dynamic evaluator = Dynamic.create(
      "org.apache.maven.plugin.PluginParameterExpressionEvaluator",
      session,
      execution
    );
    Parameter parameters = evaluate(execution.get("configuration"), evaluator);
    Map<String, Object> step = new LinkedHashMap<>();
    step.put("plugin", execution.text("artifactId"));
    step.put("version", execution.text("version"));
    step.put("goal", execution.text("goal"));
    step.put("id", execution.text("executionId"));
    step.put("phase", execution.text("lifecyclePhase"));
    step.put("parameters", parameters.report());
    if (execution.text("artifactId").equals("maven-compiler-plugin")) {
      step.put("processorpath", dependencies.processorpath(session.get("currentProject"), execution, parameters));
    }
    return step;
  }

  /** As Maven does it: the configured text, or else the plugin's default, with expressions replaced. */
  private static Parameter evaluate(Dynamic element, Dynamic evaluator) {
    Parameter parameter = new Parameter(element.text("name"), "");
    for (Dynamic child : element.list("children")) parameter.children.add(evaluate(child, evaluator));
    if (element.isNull() || !parameter.children.isEmpty()) return parameter;

    Dynamic value = new Dynamic(null);
    for (Dynamic text : Arrays.asList(element.get("value"), element.call("getAttribute", "default-value"))) {
      if (value.isNull() && !text.toString().isEmpty()) value = evaluator.call("evaluate", text);
    }
    if (isText(value)) return new Parameter(parameter.name, value.toString());
    if (value.value instanceof Collection) {
      for (Dynamic item : value.items()) if (isText(item)) parameter.children.add(new Parameter("", item.toString()));
    }
    return parameter;
  }

  /** False for Maven's own objects, which plugins ask for as parameters too. */
  private static boolean isText(Dynamic each) {
    Object value = each.value;
    return value instanceof String || value instanceof Boolean || value instanceof File || value instanceof Path;
  }
}

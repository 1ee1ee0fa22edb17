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

/**
 * Describes the execution plan of the session's current project: the plugin goals that Maven would run, each with the
 * parameters that it would get.
 */
final class ExecutionPlanReporter {

  private static final String EVALUATOR = "org.apache.maven.plugin.PluginParameterExpressionEvaluator";

  private final Reflected session;
  private final Reflected container;
  private final Dependencies dependencies;
  private final Set<String> reported = new HashSet<>();

  ExecutionPlanReporter(Reflected session, Reflected container, Dependencies dependencies) {
    this.session = session;
    this.container = container;
    this.dependencies = dependencies;
  }

  /** Describes the goals that Maven would run up to a phase, leaving out those that an earlier call returned. */
  List<Object> upTo(String phase) {
    Reflected lifecycle = container.call("lookup", Reflected.type("org.apache.maven.lifecycle.LifecycleExecutor"));
    Reflected plan = lifecycle.call("calculateExecutionPlan", session, new String[] { phase });
    List<Object> steps = new ArrayList<>();
    for (Reflected execution : plan.list("mojoExecutions")) {
      if (reported.add(execution.toString())) steps.add(describe(execution));
    }
    return steps;
  }

  /** Returns the text that names one execution on Maven's command line. */
  static String goalOf(Reflected execution) {
    String plugin = execution.text("groupId") + ":" + execution.text("artifactId") + ":" + execution.text("version");
    return plugin + ":" + execution.text("goal") + "@" + execution.text("executionId");
  }

  private Map<String, Object> describe(Reflected execution) {
    Reflected evaluator = Reflected.create(EVALUATOR, session, execution);
    Parameter parameters = evaluate(execution.get("configuration"), evaluator);
    Map<String, Object> step = new LinkedHashMap<>();
    step.put("plugin", execution.text("artifactId"));
    step.put("version", execution.text("version"));
    step.put("goal", execution.text("goal"));
    step.put("id", execution.text("executionId"));
    step.put("fullGoal", goalOf(execution));
    step.put("pluginDependencies", dependencies.ofPlugin(execution.get("plugin")));
    step.put("phase", execution.text("lifecyclePhase"));
    step.put("parameters", parameters.report());
    step.put("configurationHash", execution.text("configuration").hashCode());
    if (execution.text("artifactId").equals("maven-compiler-plugin")) {
      step.put("processorpath", dependencies.processorpath(session.get("currentProject"), execution, parameters));
      step.put("toolchainJavac", Toolchains.javacFor(parameters.child("jdkToolchain"), session, container));
      if (execution.text("version").startsWith("4.")) step.put(
        "newFeatures",
        newFeatures(session.get("currentProject"))
      );
    } else if (execution.text("artifactId").equals("maven-toolchains-plugin")) {
      step.put("toolchainJavac", Toolchains.javacFor(parameters.child("toolchains").child("jdk"), session, container));
    }
    return step;
  }

  /** Describes what a project of Maven 4 asks of the compiler plugin outside that plugin's configuration. */
  private static List<String> newFeatures(Reflected project) {
    List<String> features = new ArrayList<>();
    for (Reflected source : project.list("model.delegate.build.sources")) {
      if (source.text("lang").equals("resources")) continue;
      for (String name : Arrays.asList("module", "targetVersion", "targetPath", "includes", "excludes")) {
        boolean isSet = !source.text(name).isEmpty() && !source.text(name).equals("[]");
        if (isSet) features.add("a <source> with <" + name + ">");
      }
    }
    for (Reflected dependency : project.list("dependencies")) {
      String type = dependency.text("type");
      if (type.matches("modular-.*|classpath-jar")) features.add("a dependency of the type " + type);
    }
    return features;
  }

  /**
   * Evaluates a configuration element as Maven does. It takes the configured text, or else the plugin's default, and
   * replaces the expressions in it.
   */
  private static Parameter evaluate(Reflected element, Reflected evaluator) {
    Parameter parameter = new Parameter(element.text("name"), "");
    for (Reflected child : element.list("children")) parameter.children.add(evaluate(child, evaluator));
    if (element.isNull() || !parameter.children.isEmpty()) return parameter;

    Reflected value = new Reflected(null);
    for (Reflected text : Arrays.asList(element.get("value"), element.call("getAttribute", "default-value"))) {
      if (value.isNull() && !text.toString().isEmpty()) value = evaluator.call("evaluate", text);
    }
    if (isText(value)) {
      Parameter withText = new Parameter(parameter.name, value.toString());
      withText.hasText = true;
      return withText;
    }
    if (value.value instanceof Collection) {
      for (Reflected item : value.items()) if (isText(item)) parameter.children.add(new Parameter("", item.toString()));
    }
    return parameter;
  }

  /**
   * Returns whether a value can be reported as text. Maven's own objects, which plugins also take as parameters,
   * cannot.
   */
  private static boolean isText(Reflected each) {
    Object value = each.value;
    return value instanceof String || value instanceof Boolean || value instanceof File || value instanceof Path;
  }
}

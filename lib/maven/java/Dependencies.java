package gulpantjavac.maven;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Has Maven resolve a project's classpaths and processor path. A sibling, which is another project of the reactor,
 * appears on a path as its class folder, whether or not that folder exists yet.
 */
final class Dependencies {

  private static final String REPOSITORY_UTILS = "org.apache.maven.RepositoryUtils";
  private static final String RESOLUTION_REQUEST = "org.apache.maven.project.DefaultDependencyResolutionRequest";

  /** Every file that has been put on a classpath so far, apart from siblings' class folders. */
  final Set<String> jars = new LinkedHashSet<>();

  private final Reflected repositorySession;
  private final Reflected container;
  private final Map<String, Reflected> siblings = new HashMap<>();

  Dependencies(Reflected session, Reflected container, Collection<Reflected> projects) {
    this.repositorySession = session.get("repositorySession");
    this.container = container;
    for (Reflected project : projects) siblings.put(idOf(project.get("artifact")), project);
  }

  static String idOf(Reflected artifact) {
    return artifact.text("groupId") + ":" + artifact.text("artifactId") + ":" + artifact.text("baseVersion");
  }

  /** Returns the classpath of the project's dependencies that have one of these scopes. */
  Set<String> classpath(Reflected project, String... scopes) {
    Predicate<Reflected> isInScope = each -> Arrays.asList(scopes).contains(each.text("scope"));
    Reflected request = Reflected.create(RESOLUTION_REQUEST, project, repositorySession);
    request.set("resolutionFilter", downloadFilter(isInScope));
    Reflected result = lookup("org.apache.maven.project.ProjectDependenciesResolver").call("resolve", request);
    Set<String> entries = new LinkedHashSet<>();
    for (Reflected artifact : artifactsBelow(result.get("dependencyGraph"))) {
      if (!isInScope.test(artifact) || !artifact.get("artifactHandler").call("isAddedToClasspath").isTrue()) continue;
      entries.add(entryOf(artifact));
      if (!siblings.containsKey(idOf(artifact))) jars.add(entryOf(artifact));
    }
    return entries;
  }

  /**
   * Returns the processor path of one execution of the compiler plugin. The plugin resolves its
   * "annotationProcessorPaths" itself, so this method makes the same requests to Maven as the plugin would.
   */
  Set<String> processorpath(Reflected project, Reflected execution, Parameter parameters) {
    List<Reflected> managed = project.list("dependencyManagement.dependencies");
    List<Object> roots = new ArrayList<>();
    for (Parameter path : parameters.child("annotationProcessorPaths").children) {
      roots.add(forResolver(dependencyOf(path, managed)));
    }
    // Version 4 also takes processors from the project's dependencies, and always applies the managed versions.
    boolean isVersion4 = execution.text("version").startsWith("4.");
    for (Reflected each : project.list("dependencies")) {
      boolean isInScope = execution.text("goal").equals("testCompile") || !each.text("scope").equals("test");
      if (isVersion4 && isInScope && each.text("type").matches("(classpath-)?processor")) roots.add(forResolver(each));
    }
    List<Object> management = new ArrayList<>();
    if (isVersion4 || Boolean.parseBoolean(parameters.child("annotationProcessorPathsUseDepMgmt").text)) {
      for (Reflected dependency : managed) management.add(forResolver(dependency));
    }
    // Before version 3.11, the compiler plugin resolved each path separately from the others.
    boolean isApart = execution.text("version").matches("3\\.([0-9]|10)(\\..*)?");
    Set<String> entries = new LinkedHashSet<>();
    int groupSize = isApart ? 1 : roots.size();
    for (int from = 0; from < roots.size(); from += groupSize) {
      for (Reflected artifact : resolveTogether(roots.subList(from, from + groupSize), management, project)) {
        if (!artifact.text("artifactHandler.extension").equals("pom")) entries.add(entryOf(artifact));
      }
    }
    return entries;
  }

  /** Returns the dependencies that the pom adds to a plugin: a sibling as its class folder, and others by their ids. */
  List<String> ofPlugin(Reflected plugin) {
    List<String> entries = new ArrayList<>();
    for (Reflected each : plugin.list("dependencies")) {
      String id = each.text("groupId") + ":" + each.text("artifactId") + ":" + each.text("version");
      entries.add(siblings.containsKey(id) ? siblings.get(id).text("build.outputDirectory") : id);
    }
    return entries;
  }

  /** Resolves dependencies as one graph, so that Maven settles their version conflicts, and returns its artifacts. */
  private List<Reflected> resolveTogether(List<Object> roots, List<Object> management, Reflected project) {
    Reflected collect = Reflected.create("org.eclipse.aether.collection.CollectRequest");
    collect.set("dependencies", roots);
    collect.set("managedDependencies", management);
    collect.set("repositories", project.get("remoteProjectRepositories"));
    Object filter = downloadFilter(any -> true);
    Reflected request = Reflected.create("org.eclipse.aether.resolution.DependencyRequest", collect, filter);
    Reflected resolver = lookup("org.eclipse.aether.RepositorySystem");
    return artifactsBelow(resolver.call("resolveDependencies", repositorySession, request).get("root"));
  }

  /** Turns one of the "annotationProcessorPaths" into a dependency, with the managed version if it names none. */
  private static Reflected dependencyOf(Parameter path, List<Reflected> managed) {
    Reflected dependency = Reflected.create("org.apache.maven.model.Dependency");
    copy(path, dependency, "groupId", "artifactId", "version", "classifier", "type");
    dependency.set("scope", "runtime");
    for (Parameter each : path.child("exclusions").children) {
      Reflected exclusion = Reflected.create("org.apache.maven.model.Exclusion");
      copy(each, exclusion, "groupId", "artifactId");
      dependency.call("addExclusion", exclusion);
    }
    String key = dependency.text("managementKey");
    for (Reflected each : managed) {
      if (dependency.get("version").isNull() && each.text("managementKey").equals(key)) {
        dependency.set("version", each.get("version"));
      }
    }
    if (!dependency.get("version").isNull()) return dependency;
    String problem = " in <annotationProcessorPaths> has no version, neither there nor in <dependencyManagement>.";
    throw new IllegalArgumentException(key + problem);
  }

  private static void copy(Parameter from, Reflected to, String... names) {
    for (String name : names) {
      String text = from.child(name).text;
      if (!text.isEmpty()) to.set(name, text);
    }
  }

  /** Converts a dependency of Maven's model into the type that Maven's resolver takes. */
  private Object forResolver(Reflected dependency) {
    Reflected artifactTypes = repositorySession.get("artifactTypeRegistry");
    return Reflected.callStatic(REPOSITORY_UTILS, "toDependency", dependency, artifactTypes).value;
  }

  /** Returns a filter that makes the resolver download the dependencies that pass the test, except for siblings. */
  private Object downloadFilter(Predicate<Reflected> test) {
    return Reflected.implement("org.eclipse.aether.graph.DependencyFilter", node -> {
      Reflected dependency = node.get("dependency");
      return !dependency.isNull() && test.test(dependency) && !siblings.containsKey(idOf(dependency.get("artifact")));
    });
  }

  /** Returns the artifacts of a dependency graph, in the order in which Maven passes them to plugins. */
  private static List<Reflected> artifactsBelow(Reflected root) {
    Collection<Object> artifacts = new LinkedHashSet<>();
    Reflected nodes = root.get("children");
    Reflected.callStatic(REPOSITORY_UTILS, "toArtifacts", artifacts, nodes, Collections.emptyList(), null);
    return new Reflected(artifacts).items();
  }

  private String entryOf(Reflected artifact) {
    Reflected sibling = siblings.get(idOf(artifact));
    if (sibling == null) return artifact.text("file.absolutePath");
    boolean isTests = artifact.text("type").equals("test-jar") || artifact.text("classifier").equals("tests");
    return sibling.text(isTests ? "build.testOutputDirectory" : "build.outputDirectory");
  }

  private Reflected lookup(String role) {
    return container.call("lookup", Reflected.type(role));
  }
}

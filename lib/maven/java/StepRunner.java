package gulpantjavac.maven;

import java.io.File;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Has Maven run some executions of one project in place of a build, and notes what each of them adds and writes.
 * lib/maven/run-steps.ts writes the request, and StepRun in lib/model/steps.ts describes the report.
 */
final class StepRunner {

  private final String pom;
  private final String rootsProperty;
  private final String resourcesProperty;
  private final List<String> goals = new ArrayList<>();
  private final List<String> watched = new ArrayList<>();
  private final List<Object> runs = new ArrayList<>();

  private List<String> rootsBefore;
  private int resourcesBefore;
  private Map<String, String> filesBefore;

  /** The request has the pom, the scope, and then a line for each goal to run and for each folder to watch. */
  StepRunner(List<String> request) {
    pom = request.get(0);
    boolean isTest = request.get(1).equals("test");
    rootsProperty = isTest ? "testCompileSourceRoots" : "compileSourceRoots";
    resourcesProperty = isTest ? "testResources" : "resources";
    for (String line : request.subList(2, request.size())) {
      (line.startsWith("goal ") ? goals : watched).add(line.substring(line.indexOf(' ') + 1));
    }
  }

  /** Narrows the session to our project and goals. */
  void start(Reflected session) {
    List<Object> chosen = new ArrayList<>();
    for (Reflected project : session.list("allProjects")) {
      if (ReactorReporter.pomOf(project).equals(pom)) chosen.add(project.value);
      else offerClasses(project, session);
    }
    Reflected request = session.get("request");
    request.set("goals", chosen.isEmpty() ? Collections.singletonList("validate") : goals);
    // The builder for several threads would wait for the siblings' turns.
    request.set("builderId", "singlethreaded");
    session.set("projects", chosen);
    if (!chosen.isEmpty()) session.set("currentProject", chosen.get(0));
  }

  /** Makes Maven resolve a sibling to its class folders, as it does once it has compiled that sibling. */
  private static void offerClasses(Reflected sibling, Reflected session) {
    sibling.call("addLifecyclePhase", "compile");
    sibling.call("addLifecyclePhase", "test-compile");
    Reflected artifact = sibling.get("artifact");
    // Maven 4 would otherwise prefer a jar that an earlier build packaged.
    boolean hasClasses = !sibling.text("packaging").equals("pom");
    if (hasClasses) artifact.set("file", new File(sibling.text("build.outputDirectory")));
    // Maven 4 lists the siblings when it first looks for one, which must be before the session is narrowed.
    Reflected wanted = Reflected.callStatic("org.apache.maven.RepositoryUtils", "toArtifact", artifact);
    session.get("repositorySession.workspaceReader").call("findVersions", wanted);
  }

  void beforeExecution(Reflected project) {
    rootsBefore = rootsOf(project);
    resourcesBefore = project.list(resourcesProperty).size();
    filesBefore = watchedFiles();
  }

  void afterExecution(Reflected project, Reflected execution) {
    List<String> roots = rootsOf(project);
    roots.removeAll(rootsBefore);
    List<Reflected> resources = project.list(resourcesProperty);
    Map<String, String> files = watchedFiles();
    files.entrySet().removeAll(filesBefore.entrySet());
    Map<String, Object> run = new LinkedHashMap<>();
    run.put("id", ExecutionPlanReporter.goalOf(execution));
    run.put("roots", roots);
    run.put(
      "resources",
      Resources.describe(resources.subList(Math.min(resourcesBefore, resources.size()), resources.size()))
    );
    run.put("written", files.keySet());
    runs.add(run);
  }

  /** Returns what each execution that succeeded did. */
  List<Object> report() {
    return runs;
  }

  private List<String> rootsOf(Reflected project) {
    List<String> roots = new ArrayList<>();
    for (Reflected root : project.list(rootsProperty)) roots.add(root.toString());
    return roots;
  }

  /** Returns the size and date of each file in the watched folders, by its path. */
  private Map<String, String> watchedFiles() {
    Map<String, String> files = new HashMap<>();
    for (String folder : watched) addFiles(new File(folder), files);
    return files;
  }

  private static void addFiles(File file, Map<String, String> files) {
    if (Files.isSymbolicLink(file.toPath())) return;
    File[] children = file.getName().equals("node_modules") ? null : file.listFiles();
    if (children != null) for (File child : children) addFiles(child, files);
    else if (file.isFile()) files.put(file.getPath(), file.length() + " " + file.lastModified());
  }
}

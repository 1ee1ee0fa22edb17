package gulpantjavac.maven;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Describes the reactor, which is the set of projects that Maven has read, for the report. */
final class ReactorReporter {

  /**
   * In a reactor of up to this many projects, all are resolved, whether or not they were asked for. That saves running
   * Maven again for each project's task.
   */
  private static final int MAX_PROJECTS_TO_RESOLVE_ALL = 40;

  private static final String[] COMPILE_SCOPES = { "compile", "provided", "system" };
  private static final String[] RUNTIME_SCOPES = { "compile", "runtime" };
  private static final String[] TEST_SCOPES = { "compile", "provided", "system", "runtime", "test" };

  private final Reflected session;
  private final Reflected container;
  /** The projects by the real paths of their poms, in Maven's order. */
  private final Map<String, Reflected> projects = new LinkedHashMap<>();
  /** The poms of the projects that Maven has read but would not build, as with `-pl`. */
  private final Set<String> deselected = new LinkedHashSet<>();
  /** The poms that were asked about, and those of their modules. */
  private final Set<String> wanted = new LinkedHashSet<>();

  ReactorReporter(Reflected session, Reflected container, List<String> wantedPoms) {
    this.session = session;
    this.container = container;
    for (Reflected project : session.list("projects")) projects.put(pomOf(project), project);
    for (Reflected project : session.list("allProjects")) {
      if (projects.putIfAbsent(pomOf(project), project) == null) deselected.add(pomOf(project));
    }
    for (String pom : wantedPoms) want(realPath(new File(pom)));
  }

  Map<String, Object> describe(InputFiles inputFiles) {
    Dependencies dependencies = new Dependencies(session, container, projects.values());
    List<Object> described = new ArrayList<>();
    for (Reflected project : projects.values()) described.add(describe(project, dependencies));
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("projects", described);
    report.put("jarModules", JarModules.describe(dependencies.jars));
    report.put("read", inputFiles.files(session, projects.values()));
    report.put("probed", InputFiles.probedByProfiles(session, projects.values()));
    report.put("getterNames", Resources.getterNames(projects.values().iterator().next()));
    report.put("fetched", inputFiles.fetched());
    report.put("jars", dependencies.jars);
    report.put("localRepository", session.text("localRepository.basedir"));
    report.put("home", System.getProperty("maven.home"));
    report.put("updatesSnapshots", session.get("request").call("isUpdateSnapshots").isTrue());
    report.put("jvmArguments", ManagementFactory.getRuntimeMXBean().getInputArguments());
    return report;
  }

  private void want(String pom) {
    // A module that only an inactive profile lists is not in the reactor. It is read now and added, so that it still
    // has the other projects as its siblings.
    if (!projects.containsKey(pom)) {
      Reflected builder = container.call("lookup", Reflected.type("org.apache.maven.project.ProjectBuilder"));
      List<File> files = Collections.singletonList(new File(pom));
      for (Reflected result : builder.call("build", files, true, session.get("projectBuildingRequest")).items()) {
        projects.putIfAbsent(pomOf(result.get("project")), result.get("project"));
      }
    }
    if (wanted.add(pom)) modulesOf(projects.get(pom)).stream().filter(projects::containsKey).forEach(this::want);
  }

  private Map<String, Object> describe(Reflected project, Dependencies dependencies) {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("pom", pomOf(project));
    report.put("name", project.text("artifactId"));
    report.put("version", project.text("version"));
    report.put("release", project.get("properties").call("getProperty", "maven.compiler.release"));
    report.put("folder", project.text("basedir"));
    report.put("target", project.text("build.directory"));
    report.put("modules", modulesOf(project));
    report.put("isSelected", !deselected.contains(pomOf(project)));
    report.put("hasClasses", !project.text("packaging").equals("pom"));
    report.put("mainClass", MainClass.of(session, project));
    report.put("classes", project.text("build.outputDirectory"));
    report.put("testClasses", project.text("build.testOutputDirectory"));
    report.put("roots", project.get("compileSourceRoots").value);
    report.put("testRoots", project.get("testCompileSourceRoots").value);
    report.put("resources", Resources.describe(project.list("resources")));
    report.put("testResources", Resources.describe(project.list("testResources")));
    report.put("propertyNames", Resources.propertyNames(session, project));
    boolean isNeeded = projects.size() <= MAX_PROJECTS_TO_RESOLVE_ALL || wanted.contains(pomOf(project));
    if (isNeeded) resolve(project, dependencies, report);
    return report;
  }

  /** Adds the slow parts to a project's report: its execution plans and its classpaths. */
  private void resolve(Reflected project, Dependencies dependencies, Map<String, Object> report) {
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    // Maven finds a project's build extensions, such as a kind of packaging, through the project's class realm.
    Reflected realm = project.get("classRealm");
    if (!realm.isNull()) thread.setContextClassLoader((ClassLoader) realm.value);
    session.set("currentProject", project);
    ExecutionPlanReporter steps = new ExecutionPlanReporter(session, container, dependencies);
    report.put("steps", ValueOrFailure.of(() -> steps.upTo("compile")));
    report.put("testSteps", ValueOrFailure.of(() -> steps.upTo("test-compile")));
    report.put("classpath", ValueOrFailure.of(() -> dependencies.classpath(project, COMPILE_SCOPES)));
    report.put("runtimeClasspath", ValueOrFailure.of(() -> dependencies.classpath(project, RUNTIME_SCOPES)));
    report.put("testClasspath", ValueOrFailure.of(() -> dependencies.classpath(project, TEST_SCOPES)));
    thread.setContextClassLoader(loader);
  }

  private static List<String> modulesOf(Reflected project) {
    List<String> poms = new ArrayList<>();
    for (Reflected name : project.list("modules")) {
      File file = new File(project.text("basedir"), name.toString().replace('\\', '/'));
      if (file.exists()) poms.add(realPath(file.isDirectory() ? new File(file, "pom.xml") : file));
    }
    return poms;
  }

  /**
   * Returns the real path of a project's pom. Some extensions replace the project's file by one that they generate, so
   * the path is taken from the original model where that has one.
   */
  static String pomOf(Reflected project) {
    Reflected original = project.get("originalModel.pomFile");
    Reflected file = original.isNull() ? project.get("file") : original;
    return realPath((File) file.value);
  }

  private static String realPath(File file) {
    try {
      return file.toPath().toRealPath().toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

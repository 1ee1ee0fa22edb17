import java.lang.management.ManagementFactory
import java.nio.charset.Charset

/** Gives a build the task that reports on it. The root build's task runs last, and writes the report. */
class BuildReporter {
  static final String TASK = 'gulpAntJavacReport'
  /** In a larger build, dependencies are resolved only for the projects that were asked about. */
  static final int MAX_RESOLVED_PROJECTS = 40

  final Gradle gradle
  final def session

  BuildReporter(Gradle gradle, session) {
    this.gradle = gradle
    this.session = session
  }

  void install() {
    session.inputs.listenTo(gradle)
    gradle.projectsEvaluated {
      def root = gradle.rootProject
      if (gradle.parent == null) session.claimedBuilds.add(root.projectDir)
      gradle.taskGraph.whenReady {
        if (!session.isRootConfigured) session.logicBuilds[root.projectDir] = reportLogicBuild()
      }
      // Builds may include each other, and their tasks must not wait for each other in a circle.
      def includedTasks = { ->
        gradle.includedBuilds
          .findAll { !session.logicBuilds.containsKey(it.projectDir) && session.claimedBuilds.add(it.projectDir) }
          .collect { it.task(":${TASK}") }
      }.memoize()
      root.tasks.register(TASK) { task ->
        // This replaces any dependency that a script gives to every task.
        task.setDependsOn([root.provider(includedTasks)])
        task.doLast { report() }
      }
    }
  }

  private void report() {
    def projects = gradle.rootProject.allprojects
    def tasks = new TaskReporter(session)
    for (project in projects) {
      boolean isWanted = projects.size() <= MAX_RESOLVED_PROJECTS || gradle.parent != null || isBelowWanted(project)
      session.projects.add(new ProjectReporter(project, tasks, session).report(isWanted))
    }
    if (gradle.parent != null) return
    session.writeReport([
      version: gradle.gradleVersion,
      home: gradle.gradleHomeDir?.path,
      userHome: gradle.gradleUserHomeDir.path,
      jvm: [
        home: System.getProperty('java.home'),
        args: ManagementFactory.runtimeMXBean.inputArguments,
        encoding: Charset.defaultCharset().name(),
      ],
      refreshesDependencies: gradle.startParameter.refreshDependencies,
      projects: session.projects,
      tasks: session.tasks,
      builds: session.claimedBuilds*.path,
      logicBuilds: session.logicBuilds.values(),
      read: session.inputs.report(),
    ])
  }

  private Map reportLogicBuild() {
    def projects = gradle.rootProject.allprojects
    def sources = projects.collectMany { project ->
      def roots = project.extensions.findByType(SourceSetContainer)?.findByName('main')?.allSource?.srcDirs ?: []
      return roots.findAll { !it.toPath().startsWith(project.layout.buildDirectory.get().asFile.toPath()) }
    }
    return [folder: gradle.rootProject.projectDir.path, projects: projects*.projectDir*.path, sources: sources*.path]
  }

  private boolean isBelowWanted(Project project) {
    return project != null && (project.projectDir.canonicalPath in session.request.wanted || isBelowWanted(project.parent))
  }
}

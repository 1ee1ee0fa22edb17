import org.gradle.api.artifacts.FileCollectionDependency
import org.gradle.api.artifacts.repositories.FlatDirectoryArtifactRepository

/** Reports a project with its source sets. */
class ProjectReporter {
  final Project project
  final TaskReporter tasks
  final def session

  ProjectReporter(Project project, TaskReporter tasks, session) {
    this.project = project
    this.tasks = tasks
    this.session = session
  }

  /** Without `isWanted`, nothing is resolved, and so nothing is downloaded. */
  Map report(boolean isWanted) {
    boolean isAndroid = ['base', 'application', 'library'].any { project.plugins.hasPlugin("com.android.${it}") }
    def sourceSets = isAndroid ? null : project.extensions.findByType(SourceSetContainer)
    def reports = (sourceSets ?: []).toList().collect { reportSourceSet(it, isWanted) }
    return [
      id: project.identityPath.toString(),
      parent: project.parent?.identityPath?.toString(),
      name: project.name,
      folder: project.projectDir.path,
      buildFile: project.buildFile.path,
      buildFolder: project.layout.buildDirectory.get().asFile.path,
      isIncluded: project.gradle.parent != null,
      isAndroid: isAndroid,
      mainClass: mainClass(),
      jarFolders: jarFolders(),
      sourceSets: reports,
    ]
  }

  private Map reportSourceSet(SourceSet set, boolean isWanted) {
    JavaCompile compile = project.tasks.getByName(set.compileJavaTaskName)
    def resources = project.tasks.getByName(set.processResourcesTaskName)
    def classes = project.tasks.getByName(set.classesTaskName)
    def jar = project.tasks.findByName(set.jarTaskName)
    def resolve = { Closure find -> isWanted ? Session.attempt(find) : [failure: "${project.path} was not asked about."] }
    if (jar != null) tasks.add(jar, false)
    def compilation = resolve {
      // Spring's argument names the folders of the resources.
      Session.attempt { TaskReporter.skipDependenciesOf(resources) }
      def report = new CompilationReporter(compile).report()
      [compile, resources, classes].each { tasks.add(it, true) }
      return report
    }
    return [
      name: set.name,
      tasks: [
        compile: Session.idOf(compile),
        resources: Session.idOf(resources),
        classes: Session.idOf(classes),
        jar: jar ? Session.idOf(jar) : null,
      ],
      roots: Session.attempt { set.java.srcDirs*.path }.value ?: [],
      classes: compile.destinationDirectory.get().asFile.path,
      resources: set.output.resourcesDir?.path,
      outputs: Session.attempt { set.output.files*.path + set.output.dirs.files*.path }.value ?: [],
      compilation: compilation,
      runtimeClasspath: resolve {
        def files = set.runtimeClasspath.files*.path
        def producers = set.runtimeClasspath.buildDependencies.getDependencies(null)
        producers.findAll { it instanceof Zip }.each { tasks.add(it, false) }
        return files
      },
    ]
  }

  /** Returns the class that Spring Boot's plugin, the application plugin or the jar's manifest names. */
  private String mainClass() {
    def finders = [
      { project.extensions.findByName('springBoot')?.mainClass?.orNull },
      { project.extensions.findByName('application')?.mainClass?.orNull },
      { project.tasks.findByName('jar')?.manifest?.attributes?.get('Main-Class') },
    ]
    def name = finders.findResult { Session.attempt(it).value }
    return name instanceof Provider ? Session.attempt { name.orNull }.value : name?.toString()
  }

  /** Returns the folders whose jars are dependencies just by lying there. */
  private List<String> jarFolders() {
    def dependencies = project.configurations.toList().collectMany { it.dependencies.toList() }
    def collections = dependencies.findAll { it instanceof FileCollectionDependency }*.files
    def trees = collections.collectMany { files -> Session.attempt { FileTrees.of(files) }.value ?: [] }
    def flat = project.repositories.withType(FlatDirectoryArtifactRepository).collectMany { it.dirs*.path }
    return (trees.findAll { it.kind == 'folder' }*.path + flat).unique()
  }
}

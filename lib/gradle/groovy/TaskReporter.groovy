import org.gradle.api.artifacts.ResolveException
import org.gradle.api.internal.tasks.TaskExecutionOutcome
import org.gradle.internal.hash.ClassLoaderHierarchyHasher

/** Reports tasks, each once, into the session. */
class TaskReporter {
  final def session

  TaskReporter(session) {
    this.session = session
  }

  /** Reports a task. `inFull` adds what it reads, and all the tasks that it depends on. */
  void add(Task task, boolean inFull) {
    def id = Session.idOf(task)
    // Another build may already have reported the task, and only that build may resolve its configurations.
    if (session.tasks[id]?.work != null || (!inFull && session.tasks.containsKey(id))) return
    def dependencies = inFull ? skipDependenciesOf(task) : []
    session.tasks[id] = [
      id: id,
      project: task.project.identityPath.toString(),
      types: typesOf(task),
      outputs: Session.attempt { task.outputs.files.files*.path }.value ?: [],
      copies: task instanceof AbstractCopyTask ? Session.attempt { Copies.of(task) }.value : null,
      moduleName: isJar(task) ? task.manifest.attributes['Automatic-Module-Name']?.toString() : null,
      work: inFull ? workOf(task) + [dependencies: dependencies.collect { Session.idOf(it) }] : null,
    ]
    try {
      dependencies.each { add(it, it.project.gradle.is(task.project.gradle) && !isOtherCompilation(it)) }
    } catch (Exception error) {
      // Every other source set that needs this task must meet the failure too.
      session.tasks.remove(id)
      throw error
    }
  }

  /**
   * Returns the tasks that a task depends on, and marks them as skipped. Gradle does not tell a path that is derived from
   * a task's output, such as a folder below it, before that task has had its turn.
   */
  static Set<Task> skipDependenciesOf(Task task) {
    def dependencies = task.taskDependencies.getDependencies(task)
    dependencies.findAll { !it.state.executed }.each { it.state.outcome = TaskExecutionOutcome.SKIPPED }
    return dependencies
  }

  /** Returns the actions that scripts and plugins have added to those of a task's class, by doFirst and doLast. */
  static List addedActionsOf(Task task) {
    return task.taskActions.findAll { !it.class.name.startsWith('org.gradle.api.internal.project.taskfactory.') }
  }

  /** Returns the user's or the plugin's object behind an added action. */
  static Object codeOf(action) {
    return FileTrees.fieldOf(action, 'action') ?: action
  }

  /** A source set's compilation is reported in full with its source set, if at all. */
  private static boolean isOtherCompilation(Task task) {
    return task.project.extensions.findByType(SourceSetContainer)?.any { it.compileJavaTaskName == task.name }
  }

  private Map workOf(Task task) {
    boolean isExcluded = task.project.gradle.startParameter.excludedTaskNames.any { it == task.name || it == task.path }
    def work = [
      isEnabled: task.enabled && !isExcluded && Session.attempt { task.onlyIf.isSatisfiedBy(task) }.value != false,
      hasActions: !task.taskActions.isEmpty(),
      hasAddedActions: !addedActionsOf(task).isEmpty(),
      command: task instanceof AbstractExecTask ? Session.attempt { task.commandLine.take(3).join(' ') }.value : null,
    ]
    if (!work.hasActions || isOtherCompilation(task)) return work + [inputs: []]
    work.settings = settingsOf(task)
    try {
      work.inputs = isJar(task) ? Copies.of(task).collectMany { it.sources } : FileTrees.of(task.inputs.files)
    } catch (Exception error) {
      // A dependency that is missing fails the build. Other inputs may be known only once earlier tasks have run.
      if (isCausedByResolving(error)) work.failure = Session.wordsOf(error)
    }
    return work
  }

  /** Returns a hash of a task's code and of the values that it declares, which may be secret. */
  private static String settingsOf(Task task) {
    def text = Session.attempt {
      def hasher = task.project.services.get(ClassLoaderHierarchyHasher)
      def code = task.taskActions.collect { it.getActionImplementation(hasher).toString() }
      return [code, task.inputs.properties.collect { name, value -> "${name}=${value}" }.sort()].toString()
    }
    return (text.value ?: UUID.randomUUID().toString()).sha256()
  }

  private static boolean isJar(Task task) {
    return task instanceof org.gradle.jvm.tasks.Jar
  }

  private static boolean isCausedByResolving(Throwable error) {
    return error != null && (error instanceof ResolveException || isCausedByResolving(error.cause))
  }

  /** Returns the names of a task's class and of its superclasses, without those that Gradle generates. */
  private static List<String> typesOf(Task task) {
    def names = []
    for (Class type = task.class; type != DefaultTask && type != null; type = type.superclass) names << type.name
    return names.findAll { !it.endsWith('_Decorated') }
  }
}

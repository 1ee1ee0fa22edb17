/** Lets only the requested tasks run, and none of those that they depend on. */
class StepRunner {
  final Gradle gradle
  final def session

  StepRunner(Gradle gradle, session) {
    this.gradle = gradle
    this.session = session
  }

  void install() {
    // This listener is added last, so that no script's listener undoes its work.
    gradle.projectsEvaluated {
      gradle.taskGraph.whenReady { graph -> if (session.isRootConfigured) graph.allTasks.each { restrict(it) } }
    }
  }

  private void restrict(Task task) {
    def id = Session.idOf(task)
    if (id in session.request.steps) {
      // A step may be due for a reason that Gradle does not see, such as a value that the task does not declare.
      task.outputs.upToDateWhen { false }
    } else if (!(id in session.request.helpers)) {
      task.enabled = false
    }
  }
}

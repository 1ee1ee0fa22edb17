/**
 * Notes what scripts and plugins read while Gradle configures a build. Gradle watches that for its configuration cache, and
 * tells of it through its internal API. With a version that does not, ../inputs.ts still finds the usual inputs.
 */
class ConfigurationInputs {
  /** What each method of Gradle's listener says of its first argument. */
  static final Map<String, String> KINDS = [
    envVariableQueried: 'variables',
    externalProcessStarted: 'commands',
    fileOpened: 'files',
    fileObserved: 'files',
    fileSystemEntryObserved: 'probed',
    directoryContentObserved: 'listed',
  ]
  static final def OWN_CLASS = ~/(Session|FileTrees|Copies|(Build|Project|Task|Compilation)Reporter)(\$.*)?/

  private final Map<String, Set<String>> read =
    (KINDS.values() + 'scripts').collectEntries { [it, new LinkedHashSet().asSynchronized()] }
  /** Gradle's daemon outlives the build, and must not keep our listeners. */
  private final List<Closure> removals = []

  void listenTo(Gradle gradle) {
    Session.attempt { listenToProviders(gradle) }
    if (gradle.parent != null) return
    Session.attempt { listenToCode(gradle) }
    Session.attempt { listenToScripts(gradle) }
    gradle.buildFinished { removals*.call() }
  }

  Map report() {
    def lists = read.collectEntries { kind, names -> [kind, names.toList()] }
    return lists + [readsAllVariables: read.variables.containsAll(environmentNames())]
  }

  /** Asking for the variables in the usual way would count as reading them. */
  private static Set<String> environmentNames() {
    return new ProcessBuilder().environment().keySet()
  }

  private void listenToCode(Gradle gradle) {
    def inputs = load(gradle, 'org.gradle.internal.configuration.inputs.InstrumentedInputs')
    def listener = FileTrees.implement(load(gradle, "${inputs.name}Listener")) { proxy, method, args ->
      def kind = KINDS[method.name]
      // The last argument names the class that reads, and what this script reads is no input.
      if (kind != null && !(args[-1] ==~ OWN_CLASS)) note(kind, args[0])
      return null
    }
    inputs.setListener(listener)
    removals << { inputs.discardListener() }
  }

  private void listenToProviders(Gradle gradle) {
    def type = load(gradle, 'org.gradle.api.internal.provider.ValueSourceProviderFactory$ValueListener')
    def listener = FileTrees.implement(type) { proxy, method, args ->
      Session.attempt { noteProvided(args[0].valueSourceType.simpleName, args[0].valueSourceParameters) }
      return null
    }
    gradle.services.get(load(gradle, 'org.gradle.internal.event.ListenerManager')).addListener(listener)
  }

  private void noteProvided(String source, parameters) {
    if (source == 'EnvironmentVariableValueSource') note('variables', parameters.variableName.get())
    if (source == 'EnvironmentVariablesPrefixedByValueSource') note('variables', parameters.prefix.get() + '*')
    if (source ==~ /File(Text|Bytes)ValueSource/) note('files', parameters.file.get().asFile)
    if (source == 'ProcessOutputValueSource') note('commands', parameters.commandLine.get().join(' '))
  }

  private void listenToScripts(Gradle gradle) {
    def operations = gradle.services.get(load(gradle, 'org.gradle.internal.operations.BuildOperationListenerManager'))
    def applying = load(gradle, 'org.gradle.configuration.ApplyScriptPluginBuildOperationType$Details')
    def type = load(gradle, 'org.gradle.internal.operations.BuildOperationListener')
    def listener = FileTrees.implement(type) { proxy, method, args ->
      if (method.name == 'started' && applying.isInstance(args[0].details)) note('scripts', args[0].details.file)
      return null
    }
    operations.addListener(listener)
    removals << { operations.removeListener(listener) }
  }

  private void note(String kind, Object name) {
    if (name != null && name != '') read[kind].add(name instanceof File ? name.absolutePath : name.toString())
  }

  private static Class load(Gradle gradle, String name) {
    return Class.forName(name, true, Gradle.classLoader)
  }
}

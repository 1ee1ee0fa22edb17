import java.util.jar.JarFile
import java.util.zip.ZipFile

/** Reports how a JavaCompile task would run javac, without running it. */
class CompilationReporter {
  /** Spring Boot's plugin adds an argument for its processor in this action, which does nothing else. */
  static final String ADDS_ARGUMENT = 'AdditionalMetadataLocationsConfigurer'
  /** Error Prone's plugin has actions that only decide whether javac gets a JVM of its own. */
  static final def CHOOSES_JVM = ~/(?i)configure (forking for errorprone|errorprone in bootclasspath)/

  final JavaCompile task

  CompilationReporter(JavaCompile task) {
    this.task = task
  }

  Map report() {
    // The compiler comes first, as the language level and the choice among a dependency's variants follow from it.
    def compiler = compiler()
    TaskReporter.skipDependenciesOf(task)
    def actions = TaskReporter.addedActionsOf(task)
    def addingArguments = actions.findAll { TaskReporter.codeOf(it).class.name.endsWith(ADDS_ARGUMENT) }
    addingArguments*.execute(task)
    def options = task.options
    def classpath = task.classpath.files
    return [
      sources: FileTrees.of(task.source),
      sourceFiles: sourceFiles(),
      classpath: classpath*.path,
      modules: classpath.findAll { isModule(it) }*.path,
      processorpath: options.annotationProcessorPath?.files*.path ?: [],
      sourcepath: options.sourcepath?.files*.path,
      bootclasspath: options.bootstrapClasspath?.files*.path,
      extdirs: options.extensionDirs,
      generatedSources: options.generatedSourceOutputDirectory.orNull?.asFile?.path,
      headers: options.headerOutputDirectory.orNull?.asFile?.path,
      release: options.release.orNull?.toString(),
      source: task.sourceCompatibility,
      target: task.targetCompatibility,
      encoding: options.encoding,
      debug: options.debug,
      debugLevel: options.debugOptions.debugLevel,
      warnings: options.warnings,
      deprecation: options.deprecation,
      failOnError: options.failOnError,
      args: options.allCompilerArgs*.toString(),
      infersModulePath: task.modularity.inferModulePath.get(),
      moduleVersion: options.javaModuleVersion.orNull,
      isForked: options.fork,
      jvmArgs: options.forkOptions.allJvmArgs*.toString(),
      memoryInitialSize: options.forkOptions.memoryInitialSize,
      memoryMaximumSize: options.forkOptions.memoryMaximumSize,
      compiler: compiler,
      hasOtherActions: (actions - addingArguments).any { !CHOOSES_JVM.matcher(it.displayName).find() },
    ]
  }

  /** If the toolchain is not installed, Gradle's own JDK takes its place, for a user who chooses the JDK anyway. */
  private Map compiler() {
    def found = Session.attempt { task.javaCompiler.get().metadata }
    if (found.failure != null) task.javaCompiler.set(task.project.extensions.getByType(JavaToolchainService).compilerFor {})
    def metadata = found.value ?: task.javaCompiler.get().metadata
    return [home: metadata.installationPath.asFile.path, version: metadata.languageVersion.asInt(), failure: found.failure]
  }

  /** Returns the sources as they are now, but only if something other than their ending selects among them. */
  private List<String> sourceFiles() {
    boolean isPlain = FileTrees.of(task.source).every { tree ->
      tree.kind == 'folder' && tree.patterns.every { it.includes in [[], ['**/*.java']] && !it.excludes && !it.hasCode }
    }
    return isPlain ? null : task.source.files*.path
  }

  /** Whether Gradle would put a jar on the module path: it has a descriptor, or its manifest names a module. */
  private static boolean isModule(File file) {
    if (!file.isFile() || !file.name.endsWith('.jar')) return false
    return Session.attempt {
      new JarFile(file, false, ZipFile.OPEN_READ).withCloseable { jar ->
        def attributes = jar.manifest?.mainAttributes
        if (attributes?.getValue('Automatic-Module-Name') != null || jar.getEntry('module-info.class') != null) return true
        return 'true'.equalsIgnoreCase(attributes?.getValue('Multi-Release')) &&
          jar.entries().any { it.name ==~ /META-INF\/versions\/\d+\/module-info\.class/ }
      }
    }.value
  }
}

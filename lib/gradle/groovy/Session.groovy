import groovy.json.JsonGenerator
import groovy.json.JsonSlurper
import org.gradle.util.GradleVersion

/** What the builds of one run of Gradle share: our request, and the parts of the report. */
class Session {
  static final String NAME = 'gulpAntJavacSession'
  static final int OLDEST_GRADLE = 8

  /** The folder that holds the request, and is to hold the report. */
  final File folder = new File(System.getProperty('gulpantjavac.folder'))
  final Map request = new JsonSlurper().parse(new File(folder, 'request'), 'UTF-8')
  final List<Map> projects = [].asSynchronized()
  final Map<String, Map> tasks = [:].asSynchronized()
  /** The folders of the builds that some build has undertaken to report on. */
  final Set<File> claimedBuilds = new HashSet<File>().asSynchronized()
  /** The reports on buildSrc and on the included builds that were built for the scripts' own use, by their folders. */
  final Map<File, Map> logicBuilds = [:].asSynchronized()
  final ConfigurationInputs inputs = new ConfigurationInputs()
  /** Tasks that run before the root build is configured are building its plugins. */
  volatile boolean isRootConfigured

  /** Returns the session of a build. Each build may load this class anew, so the result has no declared type. */
  static Object of(Gradle gradle) {
    if (gradle.parent != null) return of(gradle.parent)
    def properties = gradle.extensions.extraProperties
    if (!properties.has(NAME)) {
      if (GradleVersion.current().baseVersion < GradleVersion.version("${OLDEST_GRADLE}.0")) {
        throw new GradleException(
          "This is Gradle ${gradle.gradleVersion}, but the option \"gradle\" needs version ${OLDEST_GRADLE} or later."
        )
      }
      def session = new Session()
      properties.set(NAME, session)
      gradle.projectsEvaluated { session.isRootConfigured = true }
    }
    return properties.get(NAME)
  }

  void writeReport(Object report) {
    new File(folder, 'report').setText(new JsonGenerator.Options().excludeNulls().build().toJson(report), 'UTF-8')
  }

  /** Returns the path that tells a task from those of all other builds, and by which the command line names it. */
  static String idOf(Task task) {
    return task.identityPath.toString()
  }

  /** Returns the messages of an exception and of its causes, indented as Gradle prints them. */
  static String wordsOf(Throwable error, String indent = '') {
    def causes = error.respondsTo('getCauses') ? error.causes : [error.cause].findAll()
    def own = (error.message ?: error.toString()).readLines().collect { indent + it }
    return (own + causes.collect { wordsOf(it, indent + '  ') }).join('\n')
  }

  /** Returns a value, or the reason why there is none, in the form of the TypeScript type Resolved. */
  static Map attempt(Closure find) {
    try {
      return [value: find()]
    } catch (Exception error) {
      return [failure: wordsOf(error)]
    }
  }
}

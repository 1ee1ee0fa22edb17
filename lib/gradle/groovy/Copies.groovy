/** Reports what a task that copies files, or packs them, takes from where, and what it does to them. */
class Copies {
  static final List<String> EVERY_FILE = ['**']

  static List<Map> of(AbstractCopyTask task) {
    def copies = []
    task.rootSpec.walk { spec ->
      def sources = isManifest(spec) ? [] : FileTrees.of(spec.source)
      // Every jar has an action that keeps other manifests out.
      def actions = spec.allCopyActions.findAll { !it.class.name.startsWith('org.gradle.jvm.tasks.Jar') }
      if (!sources) return
      copies << [sources: sources, into: spec.destPath.pathString, actions: actions.collect { reportAction(it) }]
    }
    return copies
  }

  /** A jar's manifest is written into the build folder as soon as anyone looks at it, and asking must write nothing. */
  private static boolean isManifest(spec) {
    return FileTrees.fieldOf(spec, 'this$0')?.sourcePaths?.any {
      FileTrees.fieldOf(it, 'tree')?.class?.simpleName == 'GeneratedSingletonFileTree'
    }
  }

  private static Map reportAction(Action action) {
    def matcher = FileTrees.fieldOf(action, 'matcher')
    def inner = FileTrees.fieldOf(action, 'toApply')
    return inner == null ? probe(action) + [patterns: EVERY_FILE] : probe(inner) + [patterns: patternsOf(matcher)]
  }

  /**
   * Shows an action a file that does not exist. An action that only filters it does the same to every file. One that does
   * anything else, or looks at the file, may rename files or leave them out.
   */
  private static Map probe(Action action) {
    def marks = []
    def file = FileTrees.implement(FileCopyDetails) { proxy, method, args ->
      if (!(method.name in ['expand', 'filter'])) throw new UnsupportedOperationException(method.name)
      marks.addAll(marksOf(method.name, args.toList()))
      return proxy
    }
    return [onlyFilters: Session.attempt { action.execute(file) }.failure == null, marks: marks]
  }

  /** Returns the texts of which a file must hold one to be changed by a filter. Every file holds the empty text. */
  private static List<String> marksOf(String method, List args) {
    if (method == 'expand') return ['$', '<%', '\\', '\r']
    boolean replacesTokens = args.size() == 2 && args[1].name == 'org.apache.tools.ant.filters.ReplaceTokens'
    return [replacesTokens ? (args[0].beginToken ?: '@').toString() : '']
  }

  /** Returns patterns that match at least the files of a filesMatching. Gradle keeps them only in a parsed form. */
  private static List<String> patternsOf(matcher) {
    if (matcher.class.simpleName == 'Or') return FileTrees.fieldOf(matcher, 'parts').collectMany { patternsOf(it) }
    def segments = []
    for (def rest = FileTrees.fieldOf(matcher, 'pathMatcher'); rest?.class?.simpleName != 'EndOfPathMatcher'; ) {
      if (rest == null) return [(segments + '**').join('/')]
      def step = FileTrees.fieldOf(rest, 'step')
      segments << (step == null ? '**' : patternOfSegment(step))
      rest = FileTrees.fieldOf(rest, 'next')
    }
    return [segments.join('/')]
  }

  private static String patternOfSegment(step) {
    def start = FileTrees.fieldOf(step, 'prefixMatch') ?: step
    def end = FileTrees.fieldOf(step, 'suffixMatch') ?: step
    if (!FileTrees.fieldOf(start, 'caseSensitive')) return '*'
    def prefix = FileTrees.fieldOf(start, 'prefix') ?: ''
    def suffix = FileTrees.fieldOf(end, 'suffix') ?: ''
    return FileTrees.fieldOf(step, 'value') ?: "${prefix}*${suffix}"
  }
}

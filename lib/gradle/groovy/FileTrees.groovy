import java.lang.reflect.InvocationHandler
import java.lang.reflect.Proxy
import org.gradle.api.internal.file.FileCollectionStructureVisitor

/**
 * Takes a collection of files apart into the folders and patterns that it was made from, so that a file which appears later
 * can be placed without asking Gradle. Only Gradle's internal API shows them.
 */
class FileTrees {
  /** Gradle's own plugins, and Kotlin's, keep sources out of the resources with a test whose class is in these packages. */
  static final def EXCLUDES_SOURCES = ~/^org\.(gradle\.api\.(internal\.tasks|plugins)|jetbrains\.kotlin\.gradle)\./

  static List<Map> of(FileCollection files) {
    def trees = []
    def handler = { proxy, method, args ->
      switch (method.name) {
        case 'startVisit':
          return true
        case 'prepareForVisit':
          return FileCollectionStructureVisitor.VisitType.Visit
        case 'visitCollection':
          args[1].each { File file -> trees << [kind: 'path', path: file.path, patterns: []] }
          return null
        case 'visitFileTree':
          trees << [kind: args[0].isFile() ? 'path' : 'folder', path: args[0].path, patterns: layersOf(args[1])]
          return null
        case 'visitFileTreeBackedByFile':
          boolean isArchive = args[2].class.name ==~ /.*(Zip|Tar)FileTree/
          trees << [kind: isArchive ? 'archive' : 'path', path: args[0].path, patterns: []]
          return null
        default:
          throw new GradleException("This version of Gradle holds files in a way that is not understood: ${method.name}")
      }
    }
    files.visitStructure(implement(FileCollectionStructureVisitor, handler))
    return trees
  }

  /** Returns the sets of patterns that a file must all pass. */
  private static List<Map> layersOf(PatternSet set) {
    def tests = (set.includeSpecs + set.excludeSpecs).collect { EXCLUDES_SOURCES.matcher(it.class.name).find() }
    def own = [
      includes: set.includes.toList(),
      excludes: set.excludes.toList(),
      excludesSources: tests.contains(true),
      hasCode: tests.contains(false) || !set.caseSensitive,
    ]
    return (set.respondsTo('getOther') ? layersOf(set.other) : []) + (own.values().any() ? [own] : [])
  }

  /** Implements an interface whose methods differ between versions of Gradle. */
  static Object implement(Class type, Closure handler) {
    def identity = new Object()
    def all = { proxy, method, args ->
      if (method.declaringClass != Object) return handler(proxy, method, args)
      return method.name == 'equals' ? proxy.is(args[0]) : method.invoke(identity, args)
    }
    return Proxy.newProxyInstance(type.classLoader, [type] as Class[], all as InvocationHandler)
  }

  /** Returns a private field of one of Gradle's objects, or null if it has none of that name. */
  static Object fieldOf(Object object, String name) {
    def field = object?.getClass()?.declaredFields?.find { it.name == name }
    field?.accessible = true
    return field?.get(object)
  }
}

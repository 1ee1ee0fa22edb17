package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.ModuleSymbol;
import com.sun.tools.javac.code.Types;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCClassDecl;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.JCTree.JCModuleDecl;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardLocation;

/**
 * Gathers what one compiled source declares and uses, and which classes javac generates for it. lib/model/facts.ts
 * describes the reported fields.
 */
final class SourceFacts {

  private final List<String> generated = new ArrayList<>();
  private final Map<String, Object> classes = new LinkedHashMap<>();
  private final Context context;
  private final JCCompilationUnit unit;
  private final UsageScanner usage;
  private final Set<String> losses = new TreeSet<>();
  private final Set<String> annotations = new TreeSet<>();
  /** Hashes of the source as it was parsed, each under the name that it has in the facts. */
  private final Map<String, Hash> hashes = new LinkedHashMap<>();
  private final Set<ClassSymbol> analysed = new HashSet<>();
  /** With a compiler plugin, a hash of what the names mean in each class's signatures, and in the header. */
  private final Map<String, Hash> meanings;
  /** The watch over processors. Without processors it is null, and so are the four fields after it. */
  private final ProcessorWatchApi watch;
  private final WildcardUses wildcardUses;
  private final EarlyUses earlyUses;
  private final LateMembers lateMembers;
  private final Headers headers;
  /** It is null until the source meets a round of annotation processing. */
  private Rewrites rewrites;
  private boolean headerScanned;
  private boolean isCompact;

  SourceFacts(Context context, Symbols symbols, JCCompilationUnit unit, ProcessorWatchApi watch) {
    this.watch = watch;
    this.context = context;
    this.unit = unit;
    usage = new UsageScanner(symbols, Names.instance(context));
    wildcardUses = watch == null ? null : new WildcardUses(symbols, Names.instance(context));
    lateMembers = watch == null ? null : new LateMembers(unit);
    earlyUses = watch == null ? null : new EarlyUses(symbols, usage::parsedAnnotationsOf, lateMembers::wasParsed);
    headers = watch == null ? null : new Headers(unit);
    meanings = symbols.hasPlugin ? new TreeMap<>() : null;
    usage.rememberComponentAnnotations(unit);
    if (InferredPermits.mayVary()) hashes.put("outline", InferredPermits.outlineOf(unit));
    if (watch != null) hashes.put("declarations", SyntaxHashes.ofDeclarations(unit));
    if (symbols.hasPlugin) hashes.put("signatures", SyntaxHashes.ofSignatures(unit));
  }

  /** Returns the names of the top-level classes of a parsed source, counting module-info and package-info. */
  static List<String> declares(JCCompilationUnit unit) {
    List<String> names = new ArrayList<>();
    String prefix = unit.getPackageName() == null ? "" : unit.getPackageName() + ".";
    for (JCTree tree : unit.defs) {
      if (tree instanceof JCClassDecl) names.add(prefix + ((JCClassDecl) tree).name);
      if (tree instanceof JCModuleDecl) names.add("module-info");
    }
    boolean isPackageInfo = unit.sourcefile.isNameCompatible("package-info", JavaFileObject.Kind.SOURCE);
    if (isPackageInfo) names.add(prefix + "package-info");
    return names;
  }

  /** Call it before each round of annotation processing. */
  void startRound() {
    if (rewrites == null) rewrites = new Rewrites(unit);
  }

  /** Takes the facts that compare the source before and after annotation processing, which has just ended. */
  void processed() {
    if (rewrites != null) rewrites.compare();
  }

  /** Takes whatever facts there are from the classes that javac did not analyse before it failed. */
  void analyseRest() {
    for (JCClassDecl tree : Symbols.topLevelClasses(unit)) analysed(Objects.requireNonNull(tree.sym));
  }

  /** Takes the facts of a top-level class that javac has just analysed. */
  void analysed(ClassSymbol topLevel) {
    if (!analysed.add(topLevel)) return;
    scanHeader();
    for (JCClassDecl tree : Symbols.topLevelClasses(unit)) {
      if (tree.sym != topLevel) continue;
      usage.scan(tree);
      boolean writesHeaders = context.get(JavaFileManager.class).hasLocation(StandardLocation.NATIVE_HEADER_OUTPUT);
      new Fingerprints(Types.instance(context), classes, writesHeaders).add(topLevel);
      ClassFileLosses.addTo(losses, topLevel);
      if (meanings != null) meanings.put(topLevel.name.toString(), SyntaxHashes.ofMeanings(tree));
      if (watch != null) {
        watch.addAnnotations(topLevel, annotations);
        tree.accept(wildcardUses);
        tree.accept(earlyUses);
        lateMembers.add(tree);
        headers.add(topLevel);
      }
      isCompact |= (topLevel.flags() & Symbols.COMPACT_SOURCE_FLAG) != 0;
    }
    usage.followMembers();
  }

  void generated(ClassSymbol symbol) {
    generated.add(symbol.owner instanceof ModuleSymbol ? "module-info" : symbol.flatname.toString());
  }

  /** Returns this source's entry in the report. */
  Map<String, Object> finish() {
    Map<String, Object> result = new LinkedHashMap<>();
    boolean manyModules = context.get(JavaFileManager.class).hasLocation(StandardLocation.MODULE_SOURCE_PATH);
    if (manyModules && unit.modle != null) result.put("module", unit.modle.name);
    result.put("declares", declares(unit));
    result.put("generated", generated);
    if (!losses.isEmpty()) result.put("losses", losses.contains("all") ? "all" : "members");
    if (isCompact) result.put("isCompact", true);
    // javac never analyses a source without classes, but it does check the imports, so they are scanned here.
    scanHeader();
    Map<String, Object> facts = usage.toMap();
    facts.put("classes", classes);
    if (meanings != null) hashes.get("signatures").add(meanings);
    facts.putAll(hashes);
    if (watch != null) {
      Hash header = headers.hash();
      String rewritten = rewrites == null ? null : rewrites.extent(header != null);
      if (rewritten != null) result.put("rewritten", rewritten);
      if (header != null) facts.put("header", header);
      facts.put("annotations", annotations);
      facts.put("wildcardUses", wildcardUses.classes);
      if (!earlyUses.places.isEmpty()) facts.put("earlyUses", earlyUses.places);
      if (!lateMembers.found.isEmpty()) facts.put("lateMembers", lateMembers.found);
    }
    result.put("facts", facts);
    return result;
  }

  private void scanHeader() {
    if (headerScanned) return;
    headerScanned = true;
    usage.scanHeader(unit);
    if (watch != null) earlyUses.scanHeader(unit);
    if (meanings != null) meanings.put("package", SyntaxHashes.ofMeanings(unit.getPackage()));
    for (String name : declares(unit)) if (name.endsWith("package-info")) classes.put(name, Fingerprints.ofPackage());
    for (JCTree tree : unit.defs) {
      if (tree instanceof JCModuleDecl) classes.put("module-info", Fingerprints.ofModule((JCModuleDecl) tree));
    }
  }
}

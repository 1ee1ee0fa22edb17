package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.MethodSymbol;
import com.sun.tools.javac.code.Symbol.PackageSymbol;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import com.sun.tools.javac.util.List;
import com.sun.tools.javac.util.Name;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Gathers what a source names in the places that javac resolves before any processor has run: imports, annotations,
 * constants and signatures. Facts.earlyUses in lib/model/facts.ts describes the result.
 */
final class EarlyUses extends TreeScanner {

  private static final String SIGNATURES = "signatures";
  private static final String ADDED_SIGNATURES = "added signatures";

  /** The names in each place. */
  final Map<String, Set<String>> places = new TreeMap<>();
  private final Symbols symbols;
  private final Function<JCTree, List<JCTree.JCAnnotation>> parsedAnnotations;
  private final Predicate<JCTree> isParsedMember;
  /** The members of the classes that have been met. */
  private final Set<JCTree> members = new HashSet<>();
  /** The place of the current signature. */
  private String signatures = SIGNATURES;
  /** The classes whose members a simple name can mean: those imported from, and those around the current tree. */
  private final Deque<ClassSymbol> classesInScope = new ArrayDeque<>();
  /** The names found so far in the current import, annotation or constant. It is null in a signature. */
  private Set<String> found;

  /**
   * `parsedAnnotations` returns a variable's annotations as they were parsed, or null if it had none. `isParsedMember`
   * tells the members in the source's text from those that Lombok added.
   */
  EarlyUses(
    Symbols symbols,
    Function<JCTree, List<JCTree.JCAnnotation>> parsedAnnotations,
    Predicate<JCTree> isParsedMember
  ) {
    this.isParsedMember = isParsedMember;
    this.symbols = symbols;
    this.parsedAnnotations = parsedAnnotations;
  }

  /** Scans what stands outside the classes. The imports come first, as a package's annotations may depend on them. */
  void scanHeader(JCTree.JCCompilationUnit unit) {
    for (JCTree tree : unit.defs) if (tree instanceof JCTree.JCImport) scan(tree);
    for (JCTree tree : unit.defs) {
      if (!(tree instanceof JCTree.JCImport || tree instanceof JCTree.JCClassDecl)) scan(tree);
    }
  }

  @Override
  public void scan(JCTree tree) {
    String outer = signatures;
    if (members.contains(tree) && !isParsedMember.test(tree)) signatures = ADDED_SIGNATURES;
    super.scan(tree);
    signatures = outer;
  }

  @Override
  public void visitImport(JCTree.JCImport tree) {
    JCTree name = tree.getQualifiedIdentifier();
    // javac always waits for a missing top-level class to be generated.
    if (!(name instanceof JCTree.JCFieldAccess) || isTopLevel(TreeInfo.symbol(name))) return;
    Symbol site = TreeInfo.symbol(((JCTree.JCFieldAccess) name).selected);
    if (site instanceof ClassSymbol) classesInScope.push((ClassSymbol) site);
    scanPlace(List.of(name), () -> keyOf(tree));
  }

  @Override
  public void visitClassDef(JCTree.JCClassDecl tree) {
    if (tree.sym == null) return;
    classesInScope.push(tree.sym);
    members.addAll(tree.defs);
    super.visitClassDef(tree);
    // Each use of an annotation type depends on that type's own annotations, as on the container in @Repeatable.
    if (tree.sym.isAnnotationType()) scanPlace(tree.mods.annotations, () -> Symbols.memberKey(tree.sym, ""));
    classesInScope.pop();
  }

  @Override
  public void visitMethodDef(JCTree.JCMethodDecl tree) {
    scan(tree.mods);
    scan(tree.restype);
    scan(tree.typarams);
    scan(tree.recvparam);
    scan(tree.params);
    scan(tree.thrown);
    if (tree.defaultValue != null) scanPlace(List.of(tree.defaultValue), () -> keyOf(tree));
  }

  @Override
  public void visitVarDef(JCTree.JCVariableDecl tree) {
    // javac may have taken some of a record component's annotations off its field.
    List<JCTree.JCAnnotation> parsed = parsedAnnotations.apply(tree);
    if (parsed != null && parsed != tree.mods.annotations) scanPlace(parsed, () -> keyOf(parsed));
    scan(tree.mods);
    scan(tree.vartype);
    if (tree.init == null || tree.sym == null || tree.sym.getConstValue() == null) return;
    scanPlace(List.of(tree.init), () -> Symbols.memberKey(tree.sym.enclClass(), tree.name));
  }

  @Override
  public void visitBlock(JCTree.JCBlock tree) {}

  // A declaration's annotations are one place, because javac checks repeated ones together.
  @Override
  public void visitModifiers(JCTree.JCModifiers tree) {
    scanPlace(tree.annotations, () -> keyOf(tree.annotations));
  }

  @Override
  public void visitAnnotation(JCTree.JCAnnotation tree) {
    if (found == null) scanPlace(List.of(tree), () -> keyOf(tree));
    else super.visitAnnotation(tree);
  }

  @Override
  public void visitIdent(JCTree.JCIdent tree) {
    Symbol symbol = tree.sym;
    if (symbol instanceof ClassSymbol) noteClass((ClassSymbol) symbol);
    if (symbol == null || symbol instanceof MethodSymbol || !(symbol.owner instanceof ClassSymbol)) return;
    if (symbol instanceof Symbol.TypeVariableSymbol) return;
    noteMember((ClassSymbol) symbol.owner, tree.name);
    for (ClassSymbol site : classesInScope)
      if (withSupertypes(site).contains(symbol.owner)) noteMember(site, tree.name);
  }

  @Override
  public void visitSelect(JCTree.JCFieldAccess tree) {
    Symbol site = TreeInfo.symbol(tree.selected);
    if (tree.sym instanceof ClassSymbol) noteClass((ClassSymbol) tree.sym);
    if (site instanceof ClassSymbol) noteMember((ClassSymbol) site, tree.name);
    super.visitSelect(tree);
  }

  /** Scans the trees of one place. Its key is worked out only if they name something of the build's own. */
  private void scanPlace(List<? extends JCTree> trees, Supplier<String> key) {
    Set<String> outer = found;
    found = new TreeSet<>();
    scan(trees);
    if (!found.isEmpty()) namesIn(key.get()).addAll(found);
    found = outer;
  }

  /** Notes the class itself, except in a signature, where javac waits for a class to be generated. */
  private void noteClass(ClassSymbol symbol) {
    if (found != null && isOwn(symbol)) found.add(Symbols.memberKey(symbol, ""));
  }

  /** Notes the name in the class and in its supertypes, as the search for it fails if any of them is missing. */
  private void noteMember(ClassSymbol site, Name name) {
    for (ClassSymbol each : withSupertypes(site)) {
      if (isOwn(each)) (found == null ? namesIn(signatures) : found).add(Symbols.memberKey(each, name));
    }
  }

  private Set<String> namesIn(String place) {
    return places.computeIfAbsent(place, ignored -> new TreeSet<>());
  }

  private boolean isOwn(ClassSymbol symbol) {
    return !symbols.isPlatform(symbol) && !symbols.isLibrary(symbol);
  }

  private static boolean isTopLevel(Symbol symbol) {
    return symbol instanceof ClassSymbol && symbol.owner instanceof PackageSymbol;
  }

  private static String keyOf(Object trees) {
    return new Hash().add(trees).toString();
  }

  private static Set<ClassSymbol> withSupertypes(ClassSymbol symbol) {
    Set<ClassSymbol> classes = new HashSet<>();
    addWithSupertypes(symbol.type, classes);
    return classes;
  }

  private static void addWithSupertypes(Type type, Set<ClassSymbol> classes) {
    if (type == null || !(type.tsym instanceof ClassSymbol) || !(type.tsym.type instanceof Type.ClassType)) return;
    if (!classes.add((ClassSymbol) type.tsym)) return;
    Type.ClassType declared = (Type.ClassType) type.tsym.type;
    addWithSupertypes(declared.supertype_field, classes);
    for (Type parent : Symbols.interfaces(declared)) addWithSupertypes(parent, classes);
  }
}

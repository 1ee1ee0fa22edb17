package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.PackageSymbol;
import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.TreeInfo;
import com.sun.tools.javac.tree.TreeScanner;
import com.sun.tools.javac.util.List;
import com.sun.tools.javac.util.Name;
import com.sun.tools.javac.util.Names;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Gathers the names, packages and types that a source uses, from its attributed trees. */
final class UsageScanner extends TreeScanner {

  private final Set<Name> names = new HashSet<>();
  private final Set<Name> packages = new HashSet<>();
  private final Set<Name> wildcards = new HashSet<>();
  private final Set<String> constants = new HashSet<>();
  private final UsedClasses classes;
  private final Names nameTable;
  /** The annotations of each variable, as they were parsed. */
  private final Map<JCTree, List<JCTree.JCAnnotation>> parsedAnnotations = new IdentityHashMap<>();
  /** The constant whose value is being scanned, or null outside a constant's declaration. */
  private Symbol enclosingConstant;

  UsageScanner(Symbols symbols, Names nameTable) {
    this.nameTable = nameTable;
    classes = new UsedClasses(symbols);
    packages.add(nameTable.java_lang);
  }

  /**
   * Remembers the annotations of variables, and must be called before javac attributes the source. If an annotation on
   * a record component does not apply to fields, javac takes it off the field and gives the accessor a copy that is in
   * no tree, so a later scan would miss it.
   */
  void rememberComponentAnnotations(JCTree.JCCompilationUnit unit) {
    TreeScanner scanner = new TreeScanner() {
      @Override
      public void visitVarDef(JCTree.JCVariableDecl tree) {
        if (tree.mods.annotations.nonEmpty()) parsedAnnotations.put(tree, tree.mods.annotations);
        super.visitVarDef(tree);
      }
    };
    unit.accept(scanner);
  }

  /** Returns a variable's annotations as they were parsed, or null if it had none. */
  List<JCTree.JCAnnotation> parsedAnnotationsOf(JCTree variable) {
    return parsedAnnotations.get(variable);
  }

  /** Scans what stands outside the classes: the package declaration, the imports and a module declaration. */
  void scanHeader(JCTree.JCCompilationUnit unit) {
    if (unit.packge != null) packages.add(unit.packge.fullname);
    // A class named like the package is an error. On JDK 11, the declaration has no symbols that would lead to its parents.
    for (Symbol outer = unit.packge; outer != null && !outer.name.isEmpty(); outer = outer.owner) {
      packages.add(outer.getQualifiedName());
    }
    for (JCTree tree : unit.defs) {
      // `import module` can bring in a class of any package. Its tree is matched by name, as older JDKs lack the class.
      if (tree.getClass().getName().endsWith("JCModuleImport")) packages.add(nameTable.asterisk);
      if (!(tree instanceof JCTree.JCClassDecl)) scan(tree);
    }
  }

  /** Adds the classes in the signatures of the members that the names seen so far could refer to. */
  void followMembers() {
    classes.followMembers(names);
  }

  Map<String, Object> toMap() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("names", names);
    facts.put("packages", packages);
    facts.put("wildcards", wildcards);
    facts.put("uses", classes.uses());
    facts.put("inherits", classes.inherits());
    facts.put("constants", constants);
    return facts;
  }

  @Override
  public void scan(JCTree tree) {
    if (tree == null) return;
    classes.use(tree.type);
    tree.accept(this);
  }

  @Override
  public void visitIdent(JCTree.JCIdent tree) {
    noteName(tree.name, tree.sym);
  }

  @Override
  public void visitSelect(JCTree.JCFieldAccess tree) {
    if (tree.name == nameTable.asterisk) wildcards.add(TreeInfo.fullName(tree.selected));
    else noteName(tree.name, tree.sym);
    super.visitSelect(tree);
  }

  @Override
  public void visitReference(JCTree.JCMemberReference tree) {
    noteName(tree.name, tree.sym);
    if (tree.name == nameTable.init) noteConstructor(tree.expr);
    classes.inherit(tree.type);
    super.visitReference(tree);
  }

  @Override
  public void visitNewClass(JCTree.JCNewClass tree) {
    noteConstructor(tree.clazz);
    super.visitNewClass(tree);
  }

  @Override
  public void visitLambda(JCTree.JCLambda tree) {
    classes.inherit(tree.type);
    super.visitLambda(tree);
  }

  @Override
  public void visitClassDef(JCTree.JCClassDecl tree) {
    if (tree.sym != null) classes.inherit(tree.sym.type);
    super.visitClassDef(tree);
  }

  @Override
  public void visitMethodDef(JCTree.JCMethodDecl tree) {
    names.add(tree.name);
    super.visitMethodDef(tree);
  }

  @Override
  public void visitVarDef(JCTree.JCVariableDecl tree) {
    scan(parsedAnnotationsOf(tree));
    boolean isConstant = tree.sym != null && tree.sym.owner instanceof ClassSymbol && tree.sym.getConstValue() != null;
    enclosingConstant = isConstant ? tree.sym : null;
    super.visitVarDef(tree);
    enclosingConstant = null;
  }

  // The parts of an intersection count as inherited, because their methods must agree as those of supertypes must.
  @Override
  public void visitTypeIntersection(JCTree.JCTypeIntersection tree) {
    for (JCTree bound : tree.bounds) classes.inherit(bound.type);
    super.visitTypeIntersection(tree);
  }

  @Override
  public void visitTypeParameter(JCTree.JCTypeParameter tree) {
    if (tree.bounds.size() > 1) for (JCTree bound : tree.bounds) classes.inherit(bound.type);
    super.visitTypeParameter(tree);
  }

  // For-each loops, try-with-resources and `provides` call methods that the source does not name. This method and the
  // next two add those names.
  @Override
  public void visitForeachLoop(JCTree.JCEnhancedForLoop tree) {
    names.add(nameTable.iterator);
    names.add(nameTable.hasNext);
    names.add(nameTable.next);
    super.visitForeachLoop(tree);
  }

  @Override
  public void visitTry(JCTree.JCTry tree) {
    if (tree.resources.nonEmpty()) names.add(nameTable.close);
    super.visitTry(tree);
  }

  @Override
  public void visitProvides(JCTree.JCProvides tree) {
    names.add(nameTable.fromString("provider"));
    for (JCTree provider : tree.implNames) noteConstructor(provider);
    super.visitProvides(tree);
  }

  @Override
  public void visitExports(JCTree.JCExports tree) {
    wildcards.add(TreeInfo.fullName(tree.qualid));
  }

  @Override
  public void visitOpens(JCTree.JCOpens tree) {
    wildcards.add(TreeInfo.fullName(tree.qualid));
  }

  private void noteConstructor(JCTree type) {
    if (type.type != null && type.type.tsym != null) names.add(Symbols.constructorOf(type.type.tsym));
  }

  private void noteName(Name name, Symbol symbol) {
    names.add(name);
    if (symbol instanceof PackageSymbol) packages.add(((PackageSymbol) symbol).fullname);
    else if (symbol instanceof ClassSymbol) classes.use(symbol.type);
    else if (symbol != null && symbol.owner instanceof ClassSymbol) {
      classes.use(symbol.owner.type);
      classes.use(symbol.type);
      if (enclosingConstant == null) return;
      constants.add(enclosingConstant.owner + "." + enclosingConstant + "=" + symbol.owner + "." + symbol);
    }
  }
}

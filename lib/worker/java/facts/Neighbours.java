package gulpantjavac.facts;

import com.sun.tools.javac.code.ClassFinder;
import com.sun.tools.javac.code.Flags;
import com.sun.tools.javac.code.Scope.WriteableScope;
import com.sun.tools.javac.code.Symbol;
import com.sun.tools.javac.code.Symbol.ClassSymbol;
import com.sun.tools.javac.code.Symbol.ModuleSymbol;
import com.sun.tools.javac.code.Symbol.PackageSymbol;
import com.sun.tools.javac.code.Symtab;
import com.sun.tools.javac.comp.Modules;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Convert;
import com.sun.tools.javac.util.Name;
import com.sun.tools.javac.util.Names;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;

/**
 * Tells javac where each of the build's classes outside the batch is to be read from, on demand: its source or its
 * class file. No output folder is on any path, so the class of a deleted source is never found.
 */
final class Neighbours {

  /** Stands in for a class's file until the class is needed: making a real file object costs system calls. */
  private final class Unopened extends SimpleJavaFileObject {

    private final String path;

    Unopened(String path) {
      super(UNOPENED, path.endsWith(".class") ? Kind.CLASS : Kind.SOURCE);
      this.path = path;
    }

    @Override
    public String getName() {
      return path;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreErrors) throws IOException {
      return open(path).getCharContent(ignoreErrors);
    }
  }

  private static final URI UNOPENED = URI.create("neighbour:///Unopened.java");

  private final Context context;
  /** Taken early, as Lombok puts one of its own in the context. */
  private final StandardJavaFileManager files;
  private final Symtab symbols;
  private final Names names;
  private final Set<ClassSymbol> loaded;
  private final Set<String> declared;

  /**
   * `loaded` gains each class that is read from a neighbour. `declared` holds the top-level classes of the given sources,
   * and gains those of the neighbours.
   */
  Neighbours(Context context, Set<ClassSymbol> loaded, Set<String> declared) {
    this.declared = declared;
    this.loaded = loaded;
    this.context = context;
    files = (StandardJavaFileManager) context.get(JavaFileManager.class);
    symbols = Symtab.instance(context);
    names = Names.instance(context);
  }

  /** Each package is dealt with when javac first looks into it. Processors reset packages, so with them it is `now`. */
  void introduce(SourceList list, boolean now) {
    Map<PackageSymbol, List<SourceList.Section>> packages = new LinkedHashMap<>();
    for (SourceList.Section section : list.sections) {
      ModuleSymbol module = moduleOf(section);
      if (module == null) continue;
      Name name = names.fromString(section.packageName);
      // To enterPackage, the empty name means the root of all packages.
      PackageSymbol owner = name.isEmpty() ? module.unnamedPackage : symbols.enterPackage(module, name);
      for (Symbol p = owner; section.hasClasses && p instanceof PackageSymbol; p = p.owner) p.flags_field |=
        Flags.EXISTS;
      if (!packages.containsKey(owner)) packages.put(owner, new ArrayList<>());
      packages.get(owner).add(section);
    }
    List<PackageSymbol> ready = new ArrayList<>();
    for (PackageSymbol owner : packages.keySet()) {
      if (now || owner.isCompleted()) ready.add(owner);
      else owner.completer = new Introduction(owner, packages.get(owner));
    }
    for (PackageSymbol owner : ready) pinAll(owner, packages.get(owner));
    for (PackageSymbol owner : ready) forgetAll(owner, packages.get(owner));
  }

  /** Takes the place of a package's completer. */
  private final class Introduction implements Symbol.Completer {

    private final PackageSymbol owner;
    private final List<SourceList.Section> sections;
    private final Symbol.Completer usual;

    Introduction(PackageSymbol owner, List<SourceList.Section> sections) {
      this.owner = owner;
      this.sections = sections;
      usual = owner.completer;
    }

    @Override
    public void complete(Symbol ignored) {
      pinAll(owner, sections);
      usual.complete(owner);
      forgetAll(owner, sections);
    }
  }

  private void pinAll(PackageSymbol owner, List<SourceList.Section> sections) {
    for (SourceList.Section section : sections) {
      for (SourceList.Source source : section.sources()) {
        for (String name : source.classes) if (liesIn(name, section)) pin(source, owner, names.fromString(name));
        declared.addAll(Arrays.asList(source.classes));
      }
    }
  }

  private void forgetAll(PackageSymbol owner, List<SourceList.Section> sections) {
    for (SourceList.Section section : sections) {
      for (SourceList.Source source : section.sources()) {
        for (String alias : source.aliases) {
          if (liesIn(alias, section) && !declared.contains(alias)) forget(owner, names.fromString(alias));
        }
      }
    }
  }

  private static boolean liesIn(String name, SourceList.Section section) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.'))).equals(section.packageName);
  }

  private void pin(SourceList.Source source, PackageSymbol owner, Name name) {
    if (name == names.module_info || Convert.shortName(name) == names.package_info) return;
    ClassSymbol symbol = symbols.enterClass(owner.modle, Convert.shortName(name), owner);
    if (isSettled(symbol)) return;
    String file = source.classFolder.isEmpty() ? source.path : classFile(source, symbol.name.toString());
    symbol.classfile = new Unopened(file);
    // With both flags set, no file on any path replaces this one.
    symbol.flags_field |= Flags.SOURCE_SEEN | Flags.CLASS_SEEN;
    // A class that javac has begun to load, and which has thus led it to this package, gets no second call.
    if (symbol.isCompleted()) prepare(symbol, source, file);
    else {
      symbol.completer = new Symbol.Completer() {
        @Override
        public void complete(Symbol ignored) {
          prepare(symbol, source, file);
          ClassFinder.instance(context).getCompleter().complete(symbol);
        }
      };
    }
    if (owner.members_field == null) owner.members_field = WriteableScope.create(owner);
    owner.members_field.enterIfAbsent(symbol);
  }

  /** Gives a class that is about to be loaded, and the others of its source, their files. */
  private void prepare(ClassSymbol symbol, SourceList.Source source, String file) {
    symbol.classfile = open(file);
    loaded.add(symbol);
    for (String member : source.classFiles) {
      Name flatName = Symbol.TypeSymbol.formFullName(names.fromString(member), symbol.owner);
      ClassSymbol other = symbols.enterClass(symbol.packge().modle, flatName);
      if (other != symbol && !isSettled(other)) other.classfile = open(classFile(source, member));
    }
  }

  /** To javac, a class counts as completed as soon as its loading begins, when it may not have a file yet. */
  private static boolean isSettled(ClassSymbol symbol) {
    return symbol.isCompleted() && (symbol.classfile != null || symbol.sourcefile != null);
  }

  /** A file whose path suggests a class that it does not declare must not answer a lookup of that class. */
  private void forget(PackageSymbol owner, Name name) {
    WriteableScope members = owner.members();
    Symbol found = members.findFirst(Convert.shortName(name));
    JavaFileObject file = found instanceof ClassSymbol ? ((ClassSymbol) found).classfile : null;
    if (file == null || file.getKind() != JavaFileObject.Kind.SOURCE) return;
    // javac may be loading it just now.
    ((ClassSymbol) found).classfile = null;
    members.remove(found);
    symbols.removeClass(owner.modle, name);
    // An import on demand needs the package to have a member, as it had. No source can name this one.
    members.enter(new Symbol.VarSymbol(Flags.SYNTHETIC, names.fromString("<forgotten>"), symbols.objectType, owner));
  }

  private JavaFileObject open(String file) {
    return files.getJavaFileObjects(file).iterator().next();
  }

  private static String classFile(SourceList.Source source, String name) {
    return source.classFolder + File.separator + name + ".class";
  }

  private ModuleSymbol moduleOf(SourceList.Section section) {
    if (section.module.isEmpty()) return Modules.instance(context).getDefaultModule();
    return symbols.getModule(names.fromString(section.module));
  }
}

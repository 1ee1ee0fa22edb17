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
import gulpantjavac.facts.SourceList.ListedSource;
import gulpantjavac.facts.SourceList.Section;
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
 * Tells javac where to read the classes of the neighbours, which are the build's sources outside the batch. javac reads
 * each class only when it needs it, from either its source or its class file. No output folder is on any of javac's
 * paths, so the class of a deleted source is never found.
 */
final class Neighbours {

  /** Stands in for a class's file until the class is needed, because making a real file object costs system calls. */
  private final class LazyFile extends SimpleJavaFileObject {

    private final String path;

    LazyFile(String path) {
      super(PLACEHOLDER_URI, path.endsWith(".class") ? Kind.CLASS : Kind.SOURCE);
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

  private static final URI PLACEHOLDER_URI = URI.create("neighbour:///Unopened.java");

  private final Context context;
  /** javac's own file manager. It is taken from the context early, because Lombok puts its own there later. */
  private final StandardJavaFileManager fileManager;
  private final Symtab symtab;
  private final Names names;
  private final Set<ClassSymbol> loaded;
  private final Set<String> declared;

  /**
   * Both sets are added to. `loaded` gains each class that javac reads from a neighbour. `declared` starts with the
   * top-level classes of the sources on javac's command line, and gains those of the neighbours.
   */
  Neighbours(Context context, Set<ClassSymbol> loaded, Set<String> declared) {
    this.declared = declared;
    this.loaded = loaded;
    this.context = context;
    fileManager = (StandardJavaFileManager) context.get(JavaFileManager.class);
    symtab = Symtab.instance(context);
    names = Names.instance(context);
  }

  /**
   * Makes the neighbours' classes known to javac. A package is normally filled in when javac first looks into it. With
   * processors, `atOnce` must be set to fill in all packages now, because javac resets packages between rounds.
   */
  void register(SourceList list, boolean atOnce) {
    Map<PackageSymbol, List<Section>> packages = new LinkedHashMap<>();
    for (Section section : list.sections) {
      ModuleSymbol module = moduleOf(section);
      if (module == null) continue;
      Name name = names.fromString(section.packageName);
      // enterPackage would take the empty name for the root of all packages, not for the unnamed package.
      PackageSymbol owner = name.isEmpty() ? module.unnamedPackage : symtab.enterPackage(module, name);
      if (section.hasClasses) markExisting(owner);
      if (!packages.containsKey(owner)) packages.put(owner, new ArrayList<>());
      packages.get(owner).add(section);
    }
    List<PackageSymbol> ready = new ArrayList<>();
    for (PackageSymbol owner : packages.keySet()) {
      if (atOnce || owner.isCompleted()) ready.add(owner);
      else owner.completer = new PackageCompleter(owner, packages.get(owner));
    }
    for (PackageSymbol owner : ready) enterClasses(owner, packages.get(owner));
    for (PackageSymbol owner : ready) removeAliases(owner, packages.get(owner));
  }

  /** Marks a package as existing, and with it the packages that enclose it, as javac does when it finds a class. */
  private static void markExisting(PackageSymbol innermost) {
    for (Symbol each = innermost; each instanceof PackageSymbol; each = each.owner) each.flags_field |= Flags.EXISTS;
  }

  /** Wraps a package's completer, to fill in the neighbours' classes when javac first looks into the package. */
  private final class PackageCompleter implements Symbol.Completer {

    private final PackageSymbol owner;
    private final List<Section> sections;
    private final Symbol.Completer original;

    PackageCompleter(PackageSymbol owner, List<Section> sections) {
      this.owner = owner;
      this.sections = sections;
      original = owner.completer;
    }

    @Override
    public void complete(Symbol ignored) {
      enterClasses(owner, sections);
      original.complete(owner);
      removeAliases(owner, sections);
    }
  }

  private void enterClasses(PackageSymbol owner, List<Section> sections) {
    for (Section section : sections) {
      for (ListedSource source : section.sources()) {
        for (String name : source.classes) {
          if (isInPackage(name, section)) enterClass(source, owner, names.fromString(name));
        }
        declared.addAll(Arrays.asList(source.classes));
      }
    }
  }

  private void removeAliases(PackageSymbol owner, List<Section> sections) {
    for (Section section : sections) {
      for (ListedSource source : section.sources()) {
        for (String alias : source.aliases) {
          if (isInPackage(alias, section) && !declared.contains(alias)) removeAlias(owner, names.fromString(alias));
        }
      }
    }
  }

  private static boolean isInPackage(String name, Section section) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.'))).equals(section.packageName);
  }

  /** Enters one of a neighbour's top-level classes into its package, and ties it to the file to read it from. */
  private void enterClass(ListedSource source, PackageSymbol owner, Name name) {
    if (name == names.module_info || Convert.shortName(name) == names.package_info) return;
    ClassSymbol symbol = symtab.enterClass(owner.modle, Convert.shortName(name), owner);
    if (isLoadedFromFile(symbol)) return;
    String file = source.classFolder.isEmpty() ? source.path : classFile(source, symbol.name.toString());
    symbol.classfile = new LazyFile(file);
    // With both flags set, javac does not replace this file by one that it finds on a path.
    symbol.flags_field |= Flags.SOURCE_SEEN | Flags.CLASS_SEEN;
    // javac may have come to this package because it has begun to load this very class. It will then not call the
    // class's completer again, so the files are opened now.
    if (symbol.isCompleted()) {
      openFiles(symbol, source, file);
    } else {
      symbol.completer = new Symbol.Completer() {
        @Override
        public void complete(Symbol ignored) {
          openFiles(symbol, source, file);
          ClassFinder.instance(context).getCompleter().complete(symbol);
        }
      };
    }
    if (owner.members_field == null) owner.members_field = WriteableScope.create(owner);
    owner.members_field.enterIfAbsent(symbol);
  }

  /** Sets the real file of a class that is about to be loaded, and of the other classes from the same source. */
  private void openFiles(ClassSymbol symbol, ListedSource source, String file) {
    symbol.classfile = open(file);
    loaded.add(symbol);
    for (String member : source.classFiles) {
      Name flatName = Symbol.TypeSymbol.formFullName(names.fromString(member), symbol.owner);
      ClassSymbol other = symtab.enterClass(symbol.packge().modle, flatName);
      if (other != symbol && !isLoadedFromFile(other)) other.classfile = open(classFile(source, member));
    }
  }

  /**
   * Returns whether javac has loaded the class from a file. isCompleted() alone is not enough: it is true as soon as
   * loading begins, when the class may not have a file yet.
   */
  private static boolean isLoadedFromFile(ClassSymbol symbol) {
    return symbol.isCompleted() && (symbol.classfile != null || symbol.sourcefile != null);
  }

  /**
   * Removes a class that javac inferred from a source's path, but that the source does not declare. Otherwise javac
   * would read that source when it looks the class up.
   */
  private void removeAlias(PackageSymbol owner, Name name) {
    WriteableScope members = owner.members();
    Symbol found = members.findFirst(Convert.shortName(name));
    JavaFileObject file = found instanceof ClassSymbol ? ((ClassSymbol) found).classfile : null;
    if (file == null || file.getKind() != JavaFileObject.Kind.SOURCE) return;
    // The file is cleared too, because javac may be in the middle of loading this class.
    ((ClassSymbol) found).classfile = null;
    members.remove(found);
    symtab.removeClass(owner.modle, name);
    // An import on demand needs the package to still have a member, so it gets one that no source can name.
    members.enter(new Symbol.VarSymbol(Flags.SYNTHETIC, names.fromString("<forgotten>"), symtab.objectType, owner));
  }

  private JavaFileObject open(String file) {
    return fileManager.getJavaFileObjects(file).iterator().next();
  }

  private static String classFile(ListedSource source, String name) {
    return source.classFolder + File.separator + name + ".class";
  }

  private ModuleSymbol moduleOf(Section section) {
    if (section.module.isEmpty()) return Modules.instance(context).getDefaultModule();
    return symtab.getModule(names.fromString(section.module));
  }
}

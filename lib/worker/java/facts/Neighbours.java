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
import java.util.Arrays;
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

  /** `loaded` gains each class that is read from a neighbour. */
  Neighbours(Context context, Set<ClassSymbol> loaded) {
    this.loaded = loaded;
    this.context = context;
    files = (StandardJavaFileManager) context.get(JavaFileManager.class);
    symbols = Symtab.instance(context);
    names = Names.instance(context);
  }

  /** `declared` holds the batch's top-level classes, and gains those of the neighbours. */
  void introduce(SourceList list, Set<String> declared) {
    for (SourceList.Source source : list.sources.values()) {
      for (String name : source.classes) pin(source, names.fromString(name));
      declared.addAll(Arrays.asList(source.classes));
    }
    for (SourceList.Source source : list.sources.values()) {
      for (String alias : source.aliases) {
        if (!declared.contains(alias)) forget(source, names.fromString(alias));
      }
    }
  }

  private void pin(SourceList.Source source, Name name) {
    ModuleSymbol module = moduleOf(source);
    if (module == null || name == names.module_info) return;
    PackageSymbol owner = packageOf(module, name);
    for (Symbol p = owner; p instanceof PackageSymbol; p = p.owner) p.flags_field |= Flags.EXISTS;
    if (Convert.shortName(name) == names.package_info) return;

    ClassSymbol symbol = symbols.enterClass(module, Convert.shortName(name), owner);
    if (symbol.isCompleted()) return;
    String file = source.classFolder.isEmpty() ? source.path : classFile(source, symbol.name.toString());
    symbol.classfile = new Unopened(file);
    // With both flags set, no file on any path replaces this one.
    symbol.flags_field |= Flags.SOURCE_SEEN | Flags.CLASS_SEEN;
    symbol.completer = new Symbol.Completer() {
      @Override
      public void complete(Symbol ignored) {
        symbol.classfile = open(file);
        loaded.add(symbol);
        for (String member : source.classFiles) {
          Name flatName = Symbol.TypeSymbol.formFullName(names.fromString(member), owner);
          ClassSymbol other = symbols.enterClass(module, flatName);
          if (other != symbol && !other.isCompleted()) other.classfile = open(classFile(source, member));
        }
        ClassFinder.instance(context).getCompleter().complete(symbol);
      }
    };
    if (owner.members_field == null) owner.members_field = WriteableScope.create(owner);
    owner.members_field.enterIfAbsent(symbol);
  }

  /** A file whose path suggests a class that it does not declare must not answer a lookup of that class. */
  private void forget(SourceList.Source source, Name name) {
    ModuleSymbol module = moduleOf(source);
    if (module == null) return;
    PackageSymbol owner = packageOf(module, name);
    WriteableScope members = owner.members();
    Symbol found = members.findFirst(Convert.shortName(name));
    JavaFileObject file = found instanceof ClassSymbol ? ((ClassSymbol) found).classfile : null;
    if (file == null || file.getKind() != JavaFileObject.Kind.SOURCE) return;
    members.remove(found);
    symbols.removeClass(module, name);
    // An import on demand needs the package to have a member, as it had. No source can name this one.
    members.enter(new Symbol.VarSymbol(Flags.SYNTHETIC, names.fromString("<forgotten>"), symbols.objectType, owner));
  }

  private PackageSymbol packageOf(ModuleSymbol module, Name className) {
    Name name = Convert.packagePart(className);
    // To enterPackage, the empty name means the root of all packages.
    return name.isEmpty() ? module.unnamedPackage : symbols.enterPackage(module, name);
  }

  private JavaFileObject open(String file) {
    return files.getJavaFileObjects(file).iterator().next();
  }

  private static String classFile(SourceList.Source source, String name) {
    return source.classFolder + File.separator + name + ".class";
  }

  private ModuleSymbol moduleOf(SourceList.Source source) {
    if (source.module.isEmpty()) return Modules.instance(context).getDefaultModule();
    return symbols.getModule(names.fromString(source.module));
  }
}

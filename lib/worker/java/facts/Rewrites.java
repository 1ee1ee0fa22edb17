package gulpantjavac.facts;

import com.sun.tools.javac.tree.JCTree;
import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import com.sun.tools.javac.tree.TreeScanner;
import java.util.ArrayList;
import java.util.List;

/** Finds how Lombok changes a source's declarations. SourceRecord in lib/model/state.ts describes the result. */
final class Rewrites {

  private final JCCompilationUnit unit;
  /** The annotations in the source's text. Lombok takes arguments such as `onMethod_` out of its own, which javac rejects. */
  private final List<JCTree> annotations = new ArrayList<>();
  private final long annotationsBefore;
  private final long headersBefore;
  private final long declarationsBefore;
  private boolean showsOutsideMembers;
  private boolean hasNewDeclarations;

  /** Create it before Lombok's first round on the source. javac has entered the source by then, which changes some trees. */
  Rewrites(JCCompilationUnit unit) {
    this.unit = unit;
    unit.accept(
      new TreeScanner() {
        @Override
        public void visitAnnotation(JCTree.JCAnnotation annotation) {
          annotations.add(annotation);
        }

        @Override
        public void visitBlock(JCTree.JCBlock block) {}
      }
    );
    annotationsBefore = TreeChecksum.ofDeclarations(annotations);
    headersBefore = TreeChecksum.ofDeclarations(Headers.partsOf(unit));
    declarationsBefore = TreeChecksum.ofDeclarations(unit.defs);
  }

  /** Call it when processing has ended, and before javac changes the trees for its own ends. */
  void compare() {
    hasNewDeclarations = TreeChecksum.ofDeclarations(unit.defs) != declarationsBefore;
    showsOutsideMembers =
      TreeChecksum.ofDeclarations(Headers.partsOf(unit)) != headersBefore ||
      TreeChecksum.ofDeclarations(annotations) != annotationsBefore;
  }

  /** Returns "all", "members", or null. In a source without a hash of its headers, the members show through those. */
  String extent(boolean hasHeaderHash) {
    if (!hasNewDeclarations) return null;
    return showsOutsideMembers || !hasHeaderHash ? "all" : "members";
  }
}

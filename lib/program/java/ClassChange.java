package gulpantjavac.agent;

import java.util.ArrayList;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;

/** A class file that was written since Node last brought the program in line. Only the code of its methods may differ. */
final class ClassChange {

  final String name;
  /** The checksum of the class file that Node takes the program to have. */
  final long oldChecksum;
  /** The new class file. It is empty if the file has got the same bytes again. */
  final byte[] bytes;
  /** The name and descriptor of each method whose code differs. */
  final List<String> methods;

  private ClassChange(Iterator<String> fields) {
    name = fields.next();
    oldChecksum = Long.parseLong(fields.next());
    bytes = Base64.getDecoder().decode(fields.next());
    methods = countedList(fields);
  }

  static List<ClassChange> listFrom(Iterator<String> fields) {
    List<ClassChange> changes = new ArrayList<>();
    while (fields.hasNext()) changes.add(new ClassChange(fields));
    return changes;
  }

  /** Reads a number from a request, and then that many fields. */
  static List<String> countedList(Iterator<String> fields) {
    List<String> items = new ArrayList<>();
    for (int left = Integer.parseInt(fields.next()); left > 0; left--) items.add(fields.next());
    return items;
  }
}

package gulpantjavac.facts;

import java.util.Map;

/**
 * Writes maps, lists and scalars as JSON. The output is ASCII, so that no console's encoding can damage it. Each @ is
 * escaped, so that no text can be mistaken for the mark that starts a diagnostic or a reply.
 */
public final class Json {

  private Json() {}

  public static StringBuilder write(StringBuilder out, Object value) {
    if (value instanceof Map) {
      out.append('{');
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        write(out, entry.getKey()).append(':');
        write(out, entry.getValue()).append(',');
      }
      return close(out, '}');
    }
    if (value instanceof Iterable) {
      out.append('[');
      for (Object item : (Iterable<?>) value) write(out, item).append(',');
      return close(out, ']');
    }
    if (value instanceof Number || value instanceof Boolean) return out.append(value);
    return quote(out, value.toString());
  }

  private static StringBuilder close(StringBuilder out, char bracket) {
    if (out.charAt(out.length() - 1) == ',') out.setLength(out.length() - 1);
    return out.append(bracket);
  }

  private static StringBuilder quote(StringBuilder out, String text) {
    out.append('"');
    for (char c : text.toCharArray()) {
      boolean isPrintableAscii = c >= ' ' && c <= '~';
      if (isPrintableAscii && c != '@' && c != '"' && c != '\\') out.append(c);
      // Setting the bit 0x10000 gives five hex digits, of which the last four keep their leading zeros.
      else out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
    }
    return out.append('"');
  }
}

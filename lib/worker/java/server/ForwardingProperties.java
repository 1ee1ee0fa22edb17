package gulpantjavac.server;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Properties that hold nothing, and pass each call on. The methods that are not overridden call those that are. */
abstract class ForwardingProperties extends Properties {

  private static final long serialVersionUID = 1;

  abstract Properties target();

  /** Makes serialisation write the target in place of this object. */
  Object writeReplace() {
    return target();
  }

  @Override
  public String getProperty(String key) {
    return target().getProperty(key);
  }

  @Override
  public String getProperty(String key, String fallback) {
    return target().getProperty(key, fallback);
  }

  @Override
  public Enumeration<?> propertyNames() {
    return target().propertyNames();
  }

  @Override
  public Set<String> stringPropertyNames() {
    return target().stringPropertyNames();
  }

  @Override
  public void list(PrintStream out) {
    target().list(out);
  }

  @Override
  public void list(PrintWriter out) {
    target().list(out);
  }

  @Override
  public int size() {
    return target().size();
  }

  @Override
  public boolean isEmpty() {
    return target().isEmpty();
  }

  @Override
  public Enumeration<Object> keys() {
    return target().keys();
  }

  @Override
  public Enumeration<Object> elements() {
    return target().elements();
  }

  @Override
  public boolean contains(Object value) {
    return target().contains(value);
  }

  @Override
  public boolean containsValue(Object value) {
    return target().containsValue(value);
  }

  @Override
  public boolean containsKey(Object key) {
    return target().containsKey(key);
  }

  @Override
  public Object get(Object key) {
    return target().get(key);
  }

  @Override
  public Object getOrDefault(Object key, Object fallback) {
    return target().getOrDefault(key, fallback);
  }

  @Override
  public Object put(Object key, Object value) {
    return target().put(key, value);
  }

  @Override
  public void putAll(Map<?, ?> entries) {
    target().putAll(entries);
  }

  @Override
  public Object putIfAbsent(Object key, Object value) {
    return target().putIfAbsent(key, value);
  }

  @Override
  public Object remove(Object key) {
    return target().remove(key);
  }

  @Override
  public boolean remove(Object key, Object value) {
    return target().remove(key, value);
  }

  @Override
  public void clear() {
    target().clear();
  }

  @Override
  public Object replace(Object key, Object value) {
    return target().replace(key, value);
  }

  @Override
  public boolean replace(Object key, Object oldValue, Object newValue) {
    return target().replace(key, oldValue, newValue);
  }

  @Override
  public void replaceAll(BiFunction<? super Object, ? super Object, ?> function) {
    target().replaceAll(function);
  }

  @Override
  public Object compute(Object key, BiFunction<? super Object, ? super Object, ?> function) {
    return target().compute(key, function);
  }

  @Override
  public Object computeIfAbsent(Object key, Function<? super Object, ?> function) {
    return target().computeIfAbsent(key, function);
  }

  @Override
  public Object computeIfPresent(Object key, BiFunction<? super Object, ? super Object, ?> function) {
    return target().computeIfPresent(key, function);
  }

  @Override
  public Object merge(Object key, Object value, BiFunction<? super Object, ? super Object, ?> function) {
    return target().merge(key, value, function);
  }

  @Override
  public void forEach(BiConsumer<? super Object, ? super Object> action) {
    target().forEach(action);
  }

  @Override
  public Set<Object> keySet() {
    return target().keySet();
  }

  @Override
  public Collection<Object> values() {
    return target().values();
  }

  @Override
  public Set<Map.Entry<Object, Object>> entrySet() {
    return target().entrySet();
  }

  @Override
  public boolean equals(Object other) {
    return target().equals(other);
  }

  @Override
  public int hashCode() {
    return target().hashCode();
  }

  @Override
  public String toString() {
    return target().toString();
  }

  @Override
  public Object clone() {
    return target().clone();
  }
}

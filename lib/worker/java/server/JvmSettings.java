package gulpantjavac.server;

import java.io.File;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.TimeZone;

/**
 * Notices changes to the settings that all code in a JVM shares. It starts no part of the JDK to look at it, so a part
 * that has not started must look the same as one that has its defaults.
 */
final class JvmSettings {

  /** The classes and names of static fields that stay null until someone sets them, or starts what they belong to. */
  private static final String[][] FIELDS = {
    { "java.net.URL", "factory" },
    { "java.net.URLConnection", "factory" },
    { "java.net.Socket", "factory" },
    { "java.net.ServerSocket", "factory" },
    { "java.net.Authenticator", "theAuthenticator" },
    { "java.net.CookieHandler", "cookieHandler" },
    { "java.net.ResponseCache", "theResponseCache" },
    { "java.io.ObjectInputFilter$Config", "serialFilter" },
    { "javax.net.ssl.SSLContext", "defaultContext" },
    { "javax.net.ssl.HttpsURLConnection", "defaultHostnameVerifier" },
    { "javax.naming.spi.NamingManager", "initctx_factory_builder" },
    { "javax.management.MBeanServerFactory", "mBeanServerList" },
    { "java.sql.DriverManager", "registeredDrivers" },
  };

  private final JdkFields fields;
  private final String jdkLibraries = System.getProperty("sun.boot.library.path");
  private final List<Object> original;

  JvmSettings(JdkFields fields) {
    this.fields = fields;
    original = snapshot();
  }

  boolean haveChanged() {
    List<Object> now = snapshot();
    if (now.size() != original.size()) return true;
    for (int i = 0; i < now.size(); i++) {
      Object before = original.get(i);
      if (now.get(i) != before && !(before instanceof String && before.equals(now.get(i)))) return true;
    }
    return hasOtherTimeZone();
  }

  /** Returns the settings. Strings are compared by their text, and all else by identity. */
  private List<Object> snapshot() {
    List<Object> values = new ArrayList<>();
    Collections.addAll(values, System.getProperties(), System.in, System.out, System.err, securityManager());
    values.add(Thread.getDefaultUncaughtExceptionHandler());
    values.add(Locale.getDefault().toString());
    for (Locale.Category category : Locale.Category.values()) values.add(Locale.getDefault(category).toString());
    Collections.addAll(values, URLConnection.getDefaultUseCaches("jar"), URLConnection.getDefaultUseCaches("file"));
    values.add(URLConnection.getDefaultAllowUserInteraction());
    for (String[] field : FIELDS) values.add(fields.ofClass(field[0], field[1]));
    Collections.addAll(values, customProxySelector(), hasOtherSecurityProperties(), hasOtherProviders());
    values.addAll(nativeLibraries());
    return values;
  }

  /** The method is called by reflection, because a later JDK is going to remove it. */
  private static Object securityManager() {
    try {
      return System.class.getMethod("getSecurityManager").invoke(null);
    } catch (ReflectiveOperationException removed) {
      return null;
    }
  }

  private Object customProxySelector() {
    Object selector = fields.ofClass("java.net.ProxySelector", "theProxySelector");
    return selector == null || selector.getClass().getClassLoader() == null ? null : selector;
  }

  private boolean hasOtherSecurityProperties() {
    Object initial = fields.ofClass("java.security.Security", "initialSecurityProperties");
    return initial != null && !initial.equals(securityProperties());
  }

  private Properties securityProperties() {
    Object properties = fields.ofClass("java.security.Security", "props");
    return properties instanceof Properties ? (Properties) properties : null;
  }

  /** Compares the security providers' names with the configured ones. Security.getProviders would load them all. */
  private boolean hasOtherProviders() {
    Object list = fields.ofClass("sun.security.jca.Providers", "providerList");
    Object providers = list == null ? null : fields.ofObject(list, "configs");
    Properties configuration = securityProperties();
    if (!(providers instanceof Object[]) || configuration == null) return false;
    int position = 1;
    for (Object provider : (Object[]) providers) {
      Object name = fields.ofObject(provider, "provName");
      String configured = configuration.getProperty("security.provider." + position++, "");
      if (name != null && !configured.trim().startsWith(name.toString())) return true;
    }
    return configuration.containsKey("security.provider." + position);
  }

  /** Returns the loaded libraries that are not the JDK's. A second class loader cannot load one of them again. */
  private List<String> nativeLibraries() {
    List<String> libraries = new ArrayList<>();
    Object loaded = fields.ofClass("jdk.internal.loader.NativeLibraries", "loadedLibraryNames");
    if (!(loaded instanceof Collection)) return libraries;
    for (Object library : (Collection<?>) loaded) {
      File file = new File(library.toString());
      if (file.isAbsolute() && !new File(jdkLibraries, file.getName()).exists()) libraries.add(file.getPath());
    }
    Collections.sort(libraries);
    return libraries;
  }

  /** Compares the default time zone, if there is one yet, with the one that the JDK finds by itself. */
  private boolean hasOtherTimeZone() {
    Object zone = fields.ofClass("java.util.TimeZone", "defaultTimeZone");
    if (zone == null) return false;
    TimeZone.setDefault(null);
    return !TimeZone.getDefault().equals(zone);
  }
}

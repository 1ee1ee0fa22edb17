import path from 'node:path';
import type { Setup } from '../model/task.js';
import { JavaSources } from '../system/java-sources.js';
import type { Jdk } from '../system/jdk.js';
import { walk } from '../system/walk.js';
import { installJar, type JarRecipe } from '../worker/install-jar.js';

/** This file tells Maven's container of our event spy. */
const COMPONENTS = `<component-set><components><component>
  <role>org.apache.maven.eventspy.EventSpy</role>
  <role-hint>gulp-ant-javac</role-hint>
  <implementation>gulpantjavac.maven.Spy</implementation>
</component></components></component-set>
`;

/** Returns the jar of our Maven extension for a JDK, and builds it on first use. */
export async function installExtension(jdk: Jdk, setup: Setup): Promise<string> {
  const bundleFolder = path.dirname(import.meta.filename);
  const ownSources = walk(path.join(bundleFolder, 'maven')).sort();
  const recipe: JarRecipe = {
    cacheName: 'maven',
    jarName: 'extension.jar',
    sources: new JavaSources([...ownSources, path.join(bundleFolder, 'java', 'facts', 'Json.java')]),
    // A .mavenrc may run Maven on an older Java. A JDK after 25 may no longer compile for Java 8.
    javacArguments: jdk.version > 8 && jdk.version <= 25 ? ['--release', '8'] : [],
    resources: { 'META-INF/plexus/components.xml': COMPONENTS },
  };
  // With no optional classes, installJar throws rather than give no jar.
  return (await installJar(recipe, jdk, setup)) as string;
}

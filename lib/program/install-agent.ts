import path from 'node:path';
import type { ProgramSetup } from '../model/program.js';
import { JavaSources } from '../system/java-sources.js';
import type { Jdk } from '../system/jdk.js';
import { walk } from '../system/walk.js';
import { installJar, type JarRecipe } from '../worker/install-jar.js';
import { flagAgainstAgents } from './jvm-flags.js';

/** The oldest JDK that can run the agent. */
const OLDEST_JDK = 11;

const MANIFEST = `Manifest-Version: 1.0
Premain-Class: gulpantjavac.agent.Agent
Can-Redefine-Classes: true
Can-Retransform-Classes: true
`;

/** The agent's Java sources, which lie beside the bundle. */
class AgentSources extends JavaSources {
  constructor() {
    super(walk(path.join(import.meta.filename, '..', 'agent')).sort());
  }
}

/** Returns the agent's jar for a JDK, and builds it on first use. Where the JVM cannot have it, it warns instead. */
export async function installAgent(jdk: Jdk, setup: ProgramSetup): Promise<string | undefined> {
  const goWithout = (reason: string): undefined => {
    setup.log.warn(`Every change restarts the program in a new JVM, as the agent that swaps code ${reason}.`);
  };
  if (jdk.version < OLDEST_JDK) return goWithout(`needs JDK ${OLDEST_JDK} or later`);
  const flag = flagAgainstAgents(setup.config);
  if (flag !== undefined) return goWithout(`cannot be combined with ${flag}`);
  const recipe: JarRecipe = {
    cacheName: 'agents',
    jarName: 'agent.jar',
    sources: setup.warm.get(AgentSources),
    // A debugger steps over code without line numbers. Linking a concatenation could load classes inside a transformer.
    javacArguments: ['-g:none', '-XDstringConcat=inline'],
    resources: { 'META-INF/MANIFEST.MF': MANIFEST },
    optionalClasses: [],
  };
  const jar = await installJar(recipe, jdk, setup);
  if (jar === undefined) return goWithout(`does not compile on JDK ${jdk.version}`);
  // In the JVM's flags, each of these signs would end the path.
  return jar.includes('=') || jar.includes(path.delimiter) ? goWithout(`cannot be loaded from ${jar}`) : jar;
}

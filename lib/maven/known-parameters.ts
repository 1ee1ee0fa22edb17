import { isVersion4, newFeatureIn } from './plugin-4.js';
import type { MojoExecution, ProjectReport } from './report.js';

// We imitate Maven's compiler plugin. This file lists what the imitation covers, so that nothing else is passed over.

/** The last major version of the plugin that is imitated. */
const LAST_MAJOR_VERSION = 4;

/** The parameters that execution.ts, javac-arguments.ts, plugin-4.ts or the extension follow. */
const FOLLOWED = `
  annotationProcessorPaths annotationProcessorPathsUseDepMgmt annotationProcessors compileSourceRoots compilerArgs
  compilerArgument compilerArguments compilerId createMissingPackageInfoClass debug debuglevel enablePreview encoding
  excludes executable failOnError failOnWarning forceJavacCompilerUse forceLegacyJavacApi fork generatedSourcesDirectory
  generatedTestSourcesDirectory implicit includes jdkToolchain maxmem meminitial moduleVersion multiReleaseOutput
  outputDirectory parameters proc release showDeprecation showWarnings skip skipMain source target testCompilerArgs
  testCompilerArgument testCompilerArguments testExcludes testIncludes testRelease testSource testTarget useModulePath
  useModuleVersion`;

/** The parameters through which Maven hands the plugin its project, which the extension reports by itself. */
const FROM_PROJECT = `
  basedir buildDirectory classpathElements compilePath mainOutputDirectory mavenSession mojoExecution project
  projectArtifact session testPath`;

/**
 * The parameters that do not change what a clean build writes: they concern the log, Maven's own incremental builds or
 * other compilers. `outputTimestamp` is the exception, and the manual has it among the differences from Maven.
 */
const WITHOUT_EFFECT = `
  compilerReuseStrategy compilerVersion debugFileName fileExtensions incrementalExcludes optimize outputFileName
  outputTimestamp showCompilationChanges skipMultiThreadWarning staleMillis testIncrementalExcludes
  useIncrementalCompilation incrementalCompilation mojoStatusPath verbose`;

const KNOWN: ReadonlySet<string> = new Set(`${FOLLOWED} ${FROM_PROJECT} ${WITHOUT_EFFECT}`.split(/\s+/));

/** Returns why an execution of the plugin cannot be imitated, or undefined if it can. */
export function whyUnsupported(mojo: MojoExecution, project: ProjectReport): string | undefined {
  const plugin = `maven-compiler-plugin ${mojo.version}`;
  if (parseInt(mojo.version, 10) > LAST_MAJOR_VERSION)
    return `It uses ${plugin}, and only versions up to ${LAST_MAJOR_VERSION} are supported.`;
  const feature = isVersion4(mojo) ? newFeatureIn(mojo, project) : undefined;
  return feature && `It gives ${plugin} ${feature}, which is not supported. Configure the plugin as for its version 3.`;
}

/** Returns the names of the parameters that have a value, and that we do not know. A later version may bring such. */
export const unknownParameters = ({ parameters }: MojoExecution): string[] =>
  parameters.children.flatMap(({ name, hasValue }) => (hasValue && !KNOWN.has(name) ? [name] : []));

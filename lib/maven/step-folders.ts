import path from 'node:path';
import { GENERATED_FOLDER, type Step } from '../model/steps.js';
import { isInside, unique } from '../system/paths.js';
import { textOf, type MojoExecution, type Parameter, type ProjectReport } from './report.js';

// Nothing declares what a mojo reads and writes, so that is guessed from the names and values of its parameters.

/** The generators that choose a folder below generated-sources in code, with its name and the parameter that moves it. */
const UNDECLARED_OUTPUTS: Readonly<Record<string, readonly [folder: string, parameter: string]>> = {
  'openapi-generator-maven-plugin': ['openapi', 'output'],
  'swagger-codegen-maven-plugin': ['swagger', 'output'],
  'jooq-codegen-maven': ['jooq', 'configurationFile'],
};

/** Matches the name of a parameter that may say where a generator writes. */
const OUTPUT_NAME = /out|dest|target|generate|^(test)?sourceRoot$|^directory$/i;
/** Matches the name of a parameter that may say what a generator reads. */
const INPUT_NAME = /source|input|schema|spec|proto|grammar|xsd|wsdl/i;

/** A path in a mojo's configuration, with the names of the elements that lead to it. */
interface NamedPath {
  readonly names: readonly string[];
  readonly file: string;
}

/** Guesses what a mojo reads and where it writes. `topFolder` holds the whole reactor. */
export function foldersOf(
  mojo: MojoExecution,
  project: ProjectReport,
  topFolder: string,
): Pick<Step, 'inputs' | 'outputs' | 'workFolders'> {
  const { folder, target, roots, testRoots, classes, testClasses } = project;
  const paths = pathsIn(mojo.parameters, [], folder).filter(({ names, file }) => {
    // Most plugins that are told of the whole project, or of its Java sources, do not read them all.
    const isGeneral = [folder, target, ...roots, ...testRoots].some((projectPath) => isInside(projectPath, file));
    const readsSources = String(names) === 'sourceDirectory' && [...roots, ...testRoots].includes(file);
    return readsSources || !(isGeneral || isInside(file, classes) || isInside(file, testClasses));
  });
  const isNamed = (pattern: RegExp, { names }: NamedPath): boolean => names.some((name) => pattern.test(name));
  const filesOf = (some: readonly NamedPath[]): string[] => unique(some.map(({ file }) => file));

  const mayBeWritten = (file: string): boolean =>
    path.extname(file) === '' && (isInside(file, target) || GENERATED_FOLDER.test(path.relative(folder, file)));
  const outputs = filesOf(paths.filter((each) => isNamed(OUTPUT_NAME, each) && mayBeWritten(each.file)));
  const [undeclared, moving = ''] = UNDECLARED_OUTPUTS[mojo.plugin] ?? [];
  const generated = mojo.phase.includes('test') ? 'generated-test-sources' : 'generated-sources';
  if (undeclared && outputs.length === 0 && textOf(mojo, moving) === undefined)
    outputs.push(path.join(target, generated, undeclared));

  // Any path in the repository may be read. In the build folder, or far away, it takes a telling name.
  const mayBeRead = (each: NamedPath): boolean =>
    isNamed(INPUT_NAME, each) || (isInside(each.file, topFolder) && !isInside(each.file, target));
  const inputs = filesOf(paths.filter(mayBeRead)).filter(
    (file) => !outputs.some((output) => isInside(file, output) || isInside(output, file)),
  );
  const inTarget = filesOf(paths).filter((file) => isInside(file, target) && !inputs.includes(file));
  const siblings = mojo.pluginDependencies.filter((entry) => path.isAbsolute(entry));
  return { inputs: [...inputs, ...siblings], outputs, workFolders: unique([...outputs, ...inTarget]) };
}

/** Returns the paths in a parameter. A path is one line that is no URL, with a slash in it or else a file's name. */
function pathsIn({ text, children }: Parameter, names: readonly string[], folder: string): NamedPath[] {
  if (children.length > 0) return children.flatMap((child) => pathsIn(child, [...names, child.name], folder));
  const isFileName = /^[\w.-]+\.[a-z]\w{1,7}$/.test(text) && /(spec|file|schema)$/i.test(names.at(-1) ?? '');
  const isPath = /^[^\n*]*[\\/][^\n*]*$/.test(text) && !/^\w\w+:/.test(text);
  return isPath || isFileName ? [{ names, file: path.resolve(folder, text) }] : [];
}

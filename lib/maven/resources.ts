import path from 'node:path';
import type { Scope } from '../model/project.js';
import type { ResourceFolder, ResourceStep } from '../model/steps.js';
import type { FilterSettings } from './filtering.js';
import { identityOf, type PlannedMojo } from './other-steps.js';
import { isOn, itemsOf, listOf, parameterOf, textOf, type MojoExecution, type ProjectReport } from './report.js';

/** An execution of the resources plugin, as it is stored. */
export interface MavenResourceStep extends Omit<ResourceStep, 'judgeFiltering'> {
  readonly filtering: FilterSettings;
}

const DEFAULT_DELIMITERS = ['${*}', '@'];
const NEVER_FILTERED = ['jpg', 'jpeg', 'gif', 'bmp', 'png'];
/** The parameters that are followed here, or that only concern files which Maven writes by itself. */
const KNOWN_PARAMETERS = `addDefaultExcludes buildFilters changeDetection delimiters encoding escapeString
  escapeWindowsPaths filters mavenFilteringHints nonFilteredFileExtensions outputDirectory overwrite project
  propertiesEncoding resources session skip supportMultiLineFiltering useBuildFilters useDefaultDelimiters`.split(
  /\s+/,
);

/** build-helper's goal that adds resource folders to each scope, and the parameter that skips it. */
const ADD_RESOURCE_GOALS = {
  compile: { goal: 'add-resource', skip: 'skipAddResource' },
  test: { goal: 'add-test-resource', skip: 'skipAddTestResource' },
};

/** Returns the executions of the resources plugin among `mojos`. `settings` are the mojos that give values to those. */
export function resourceStepsOf(
  mojos: readonly PlannedMojo[],
  settings: readonly PlannedMojo[],
  project: ProjectReport,
): MavenResourceStep[] {
  const resolve = (name: string): string => path.resolve(project.folder, name);
  const copying = mojos.filter((mojo) => mojo.plugin === 'maven-resources-plugin' && !isOn(mojo, 'skip'));
  return copying.flatMap((mojo) => {
    const output = textOf(mojo, 'outputDirectory');
    if (output === undefined) return [];
    const earlier = settings.filter(({ position }) => position < mojo.position);
    const ownFolders = foldersIn(mojo);
    const takesAddedFolders = ownFolders.length === 0 && mojo.goal !== 'copy-resources';
    const folders = takesAddedFolders
      ? projectFolders(project, mojo.goal === 'testResources' ? 'test' : 'compile', earlier)
      : ownFolders;
    const unknown = mojo.parameters.children.filter(
      ({ name, text, hasValue }) => hasValue && text !== 'false' && !KNOWN_PARAMETERS.includes(name),
    );
    return {
      ...identityOf(mojo),
      output: resolve(output),
      folders: folders.map((each) => ({ ...each, folder: resolve(each.folder) })),
      takesAddedFolders,
      hasDefaultExcludes: textOf(mojo, 'addDefaultExcludes') !== 'false',
      filterFiles: [...listOf(mojo, 'buildFilters'), ...listOf(mojo, 'filters')].map(resolve),
      warnings: unknown.map(
        ({ name }) =>
          `${project.pom} gives the resources plugin the parameter <${name}>, which "prepare" does not follow.`,
      ),
      filtering: filterSettingsOf(mojo, earlier),
    };
  });
}

/** Returns the resource folders of a scope: the pom's own, and those that build-helper has added by then. */
function projectFolders(project: ProjectReport, scope: Scope, earlier: readonly MojoExecution[]): ResourceFolder[] {
  const { goal, skip } = ADD_RESOURCE_GOALS[scope];
  const adding = earlier.filter((mojo) => mojo.goal === goal && !isOn(mojo, skip));
  return [...(scope === 'test' ? project.testResources : project.resources), ...adding.flatMap(foldersIn)];
}

/** Returns the folders that a mojo's own parameter `resources` lists. */
function foldersIn(mojo: MojoExecution): ResourceFolder[] {
  return (parameterOf(mojo, 'resources')?.children ?? []).map(({ children }) => {
    const field = (name: string): (typeof children)[number] | undefined =>
      children.find((child) => child.name === name);
    return {
      folder: field('directory')?.text ?? '',
      includes: itemsOf(field('includes')),
      excludes: itemsOf(field('excludes')),
      targetPath: field('targetPath')?.text ?? '',
      isFiltered: field('filtering')?.text.toLowerCase() === 'true',
    };
  });
}

function filterSettingsOf(mojo: MojoExecution, earlier: readonly MojoExecution[]): FilterSettings {
  // Maven takes the delimiter `${*}` for an expression with no value, and an empty delimiter for that one.
  const own = (parameterOf(mojo, 'delimiters')?.children ?? []).map(({ text }) => text || '${*}');
  const hasDefaults = own.length === 0 || isOn(mojo, 'useDefaultDelimiters');
  const encoding = textOf(mojo, 'encoding') ?? '';
  return {
    delimiters: [...(hasDefaults ? DEFAULT_DELIMITERS : []), ...own],
    escapeString: textOf(mojo, 'escapeString'),
    unfilteredExtensions: [...NEVER_FILTERED, ...listOf(mojo, 'nonFilteredFileExtensions')],
    encoding,
    propertiesEncoding: textOf(mojo, 'propertiesEncoding') ?? encoding,
    hasFurtherProperties: earlier.some(({ goal }) => !/^add-|toolchain/.test(goal)),
  };
}

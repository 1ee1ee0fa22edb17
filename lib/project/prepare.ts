import { counted } from '../model/log.js';
import { BuildError } from '../system/errors.js';
import { noFileChanges, type FileChanges } from './copier.js';
import { runDueGenerators } from './generators.js';
import { warnOfDueSteps } from './outdated.js';
import { shorten, type Preparation } from './preparation.js';
import { updateResources } from './resources.js';
import { isChosen } from './unit-config.js';

/** The messages about unknown steps that this process has logged. */
class MentionedSteps extends Set<string> {}

/** Does what the build tool would do before it compiles a source set. Without the option `prepare`, it only warns. */
export async function prepareSourceSet(preparation: Preparation): Promise<FileChanges> {
  const { config, sourceSet, store, tool, log } = preparation;
  const changes = noFileChanges();
  await warnOfDueSteps('compiler', preparation);
  if (!config.prepare) {
    // A user who chooses the roots has taken the generated ones in hand too.
    if (!config.rawOptions.has('srcdir')) await warnOfDueSteps('generator', preparation);
    return changes;
  }
  if (isChosen(sourceSet, config) && config.destdir !== undefined && config.destdir !== sourceSet.classes) {
    throw new BuildError(
      `With "prepare", ${tool.name} expects the classes in ${sourceSet.classes}, beside its resources. Remove "destdir", so that they go there.`,
    );
  }
  mentionUnknownSteps(preparation);
  // A generator may read what an earlier step has copied, and a later step may copy what a generator wrote.
  const lastGenerator = sourceSet.steps.findLast(({ kind }) => kind === 'generator')?.position ?? -1;
  const early = sourceSet.resourceSteps.filter(({ position }) => position < lastGenerator);
  const late = sourceSet.resourceSteps.filter(({ position }) => position > lastGenerator);
  await store.locked(async () => {
    await updateResources('before generators', early, preparation, changes);
    await runDueGenerators(preparation);
    await updateResources('resources', late, preparation, changes);
  });
  const { writes, removed } = changes;
  const removal = removed.length > 0 ? ` and removed ${removed.length}` : '';
  if (writes.size + removed.length > 0) log.info(`Wrote ${counted(writes.size, 'resource')}${removal}`);
  return changes;
}

/** Says once which steps are left out because it is not known what they do. */
function mentionUnknownSteps(preparation: Preparation): void {
  const { sourceSet, log, warm } = preparation;
  const mentioned = warm.get(MentionedSteps);
  for (const { name } of sourceSet.steps.filter(({ kind }) => kind === 'unknown')) {
    const text = `"prepare" does not run ${name} in ${sourceSet.subproject.buildFile}, as it shows no sign of generating sources`;
    if (!mentioned.has(text)) log.list(shorten(text, preparation));
    mentioned.add(text);
  }
}

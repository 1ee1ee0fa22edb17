// A mistake in the tags must not take scenarios out of CI unnoticed.
import { expect, test } from 'vitest';
import { project } from './support/project.js';
import { readScenarios, selectScenarios } from './support/scenario-files.js';

const tagged = (tags) => readScenarios(project({ 'one.txt': `tags: ${tags}\n== first build ==\nexpect: ok\n` }).dir);

test('an unknown tag is an error', () => {
  expect(() => tagged('daemon fork')).toThrow('one.txt has the unknown tag "fork"');
});

test('a mode for which no scenario is tagged is an error', () => {
  const scenarios = tagged('daemon second-jdk');
  expect(() => selectScenarios(scenarios, [{}, { daemon: true }])).not.toThrow();
  expect(() => selectScenarios(scenarios, [{}, { fork: true }])).toThrow('No scenario is tagged forked');
  expect(() => selectScenarios(scenarios, [{}], { isOtherJavac: true })).toThrow('No scenario is tagged other-javacs');
});

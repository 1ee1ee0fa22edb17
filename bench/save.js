// npm run bench:watch -- [--saves 15] [class] [spring] [start] [scale] [memory]
// From a save to the class and to the response, under watch() and program(), beside Gradle and Spring's devtools.
import { parseArgs } from 'node:util';
import { endProcesses } from '../test/support/gulp.js';
import { removeProjects } from '../test/support/project.js';
import { memoryOverSaves, saveAtScale, saveToClass } from './save-to-class.js';
import { saveToResponse, startUp } from './save-to-response.js';

const { values, positionals } = parseArgs({
  options: { saves: { type: 'string', default: '15' } },
  allowPositionals: true,
});
const PARTS = {
  class: saveToClass,
  spring: saveToResponse,
  start: startUp,
  scale: saveAtScale,
  memory: memoryOverSaves,
};

try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    await PARTS[name](Number(values.saves));
    await endProcesses();
  }
} finally {
  await endProcesses();
  removeProjects();
}

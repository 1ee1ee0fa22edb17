import { afterEach } from 'vitest';
import { endProcesses } from './gulp.js';
import { removeProjects } from './project.js';

afterEach(async () => {
  await endProcesses();
  removeProjects();
});

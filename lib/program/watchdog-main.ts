import { endListedChildren, endProcessTree } from './process-tree.js';

// This file is bundled apart, and runs as a process of its own beside the user's program. Its arguments are that program's id
// and its scratch folder. Its input closes however the Node process that started them both ends.

/** Nobody waits for the program any more, and the next gulp command may need its port. */
const GRACE_MS = 2000;

const pid = Number(process.argv[2]);
const scratch = process.argv[3] ?? '';

process.stdin.resume().on('end', () => {
  // Windows has ended the JVM along with Node, and may have given its id to another.
  if (process.platform === 'win32') endListedChildren(scratch);
  else void endProcessTree(pid, GRACE_MS);
});

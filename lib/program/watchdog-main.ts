import { endProcessTree } from './process-tree.js';

// This file is bundled apart, and runs as a process of its own beside the user's program, whose id is its argument. Its
// input closes however the Node process that started them both ends.

/** Nobody waits for the program any more, and the next gulp command may need its port. */
const GRACE_MS = 2000;

process.stdin.resume().on('end', () => void endProcessTree(Number(process.argv[2]), GRACE_MS));

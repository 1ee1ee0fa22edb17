import { ALL_MODES, THREADED } from '../support/modes.js';
import { testScenarios } from '../support/scenarios.js';

// A compile with processors is never divided among threads.
const modes = ALL_MODES.filter((mode) => mode !== THREADED);

// The timeout is long because a forked javac loads the processors anew for each compile.
testScenarios(0, 1, { modes, cases: 'processors', timeout: 600_000 });

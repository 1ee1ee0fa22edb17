import { testScenarios } from '../support/scenarios.js';

// A forked javac loads the processors anew for each compile.
testScenarios(0, 1, { cases: 'processors', timeout: 600_000 });

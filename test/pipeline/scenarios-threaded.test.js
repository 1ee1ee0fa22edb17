import { THREADED } from '../support/modes.js';
import { testScenarios } from '../support/scenarios.js';

testScenarios(0, 1, { modes: [THREADED] });

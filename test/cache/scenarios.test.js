import { testScenarios } from '../support/scenarios.js';

testScenarios(0, 1, { modes: [{ buildcache: true }] });

import { testScenarios } from '../support/scenarios.js';

testScenarios(1, 2);

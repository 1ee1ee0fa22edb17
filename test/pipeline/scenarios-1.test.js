import { testScenarios } from '../support/scenarios.js';

testScenarios(0, 2);

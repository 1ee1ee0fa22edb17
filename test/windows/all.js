// The tests for Windows. They use Node's own runner, since vitest does not start under Wine, and need a JDK from 17, and
// `mvn` and `gradle` on PATH. `npm run test:windows` runs them on Windows, and `npm run test:wine` on Linux.
import './building.js';
import './held-files.js';
import './compilers.js';
import './running.js';
import './build-tools.js';

// Installs the long-term JDKs that the machine lacks before any external test starts, as two tests could not do so at once.
import { condaJdk } from '../../scripts/support/conda.js';

export default function setup() {
  for (const version of [8, 11, 21]) condaJdk(version);
}

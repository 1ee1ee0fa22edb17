import { expect, test } from 'vitest';
import { commonsLang } from '../../scripts/support/downloads.js';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { project } from '../support/project.js';

test.each([{}, { fork: true }])(
  'Commons Lang through the gulp command equals plain javac, byte for byte (%j)',
  async (mode) => {
    const { files } = commonsLang();
    const p = withGulp(project(files), pipeTask({ ...mode, destdir: 'out', debug: true }));
    const clean = p.clean(['-g', '-encoding', 'UTF-8']);
    const expectEqual = async (compiled) => {
      expect((await runGulp(p)).output).toContain(`Compiled ${compiled} of ${Object.keys(files).length} sources`);
      const tree = p.tree();
      expect(tree).toMatchObject(clean);
      expect(Object.keys(tree).filter((name) => !(name in clean) && !name.endsWith('package-info.class'))).toEqual([]);
    };
    await expectEqual(Object.keys(files).length);
    await expectEqual(0);
    const file = 'src/org/apache/commons/lang3/StringUtils.java';
    p.write({ [file]: `${files[file]}// edited\n` });
    await expectEqual(1);
  },
);

import fs from 'node:fs';
import path from 'node:path';
import { compile } from 'gulp-ant-javac';
import { expect, test, vi } from 'vitest';
import { javac, project } from '../support/project.js';
import { recorder } from '../support/recorder.js';
import { logged } from '../support/stream.js';

const { cases } = JSON.parse(fs.readFileSync(new URL('../cases/ant-command-lines.json', import.meta.url), 'utf8'));

test.for(cases.map((item) => [item.name, item]))('%s', async ([, { files, options, argv }], context) => {
  const p = project();
  for (const [name, file] of Object.entries(files)) {
    if (typeof file.link === 'string')
      p.write({ [`${path.dirname(name)}/`]: '' }) && fs.symlinkSync(file.link, p.at(name));
    else p.write({ [name]: typeof file === 'string' ? file : (file.text ?? '') });
    if (file.age) p.date(name, Date.now() - file.age * 1000);
  }
  const here = (value) => JSON.parse(JSON.stringify(value).replaceAll('${basedir}', p.dir));
  const compiler = recorder(p, context);
  if (options.compiler === 'kjc') vi.stubEnv('CLASSPATH', kjcStandIn(compiler.log));

  await logged(() =>
    compile({ ...here(options), basedir: p.dir, executable: compiler.executable, incremental: 'timestamps' }),
  );
  expect(compiler.argv()).toEqual(here(argv));
});

function kjcStandIn(log) {
  const p = project({
    'Main.java': `package at.dms.kjc; public class Main { public static void main(String[] args) throws Exception {
      java.nio.file.Files.writeString(java.nio.file.Path.of("${log}"), "[[\\"at.dms.kjc.Main\\"],[\\"" + String.join("\\"],[\\"", args) + "\\"]]");
    } }`,
  });
  expect(javac(['-d', p.dir, p.at('Main.java')]).ok).toBe(true);
  return p.dir;
}

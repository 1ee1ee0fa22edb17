import { classfile, commonsLang, guava, telegram } from '../downloads.js';
import { slice } from './slice.js';

// These packages need nothing from the rest of Guava.
const GUAVA_BASE = /\/common\/(annotations|base|escape|hash|html|math|primitives|xml)\//;

function guavaPart(pattern) {
  const { files, classpath } = guava();
  const chosen = Object.entries(files).filter(([name]) => pattern.test(name));
  // No lint flag silences the warnings about sun.misc.Unsafe, which would rule out -Werror.
  return { files: Object.fromEntries(chosen), classpath, args: ['-XDignore.symbol.file'] };
}

function lang() {
  const { files, classpath } = commonsLang();
  // On JDK 17 this cast draws a warning that no lint flag silences, which would rule out -Werror.
  const file = 'src/org/apache/commons/lang3/reflect/TypeUtils.java';
  files[file] = String(files[file]).replace('(TypeVariable[]) cls.', '(Object[]) cls.');
  return { files, classpath };
}

/** Each takes a random source, and gives `files`, a `classpath`, and perhaps `args` for javac. */
export const CORPORA = {
  lang,
  'lang-slice': (random) => slice(lang(), random),
  guava: () => guavaPart(/./),
  'guava-base': () => guavaPart(GUAVA_BASE),
  'guava-slice': (random) => slice(guavaPart(/./), random),
  classfile: () => classfile(),
  telegram: () => telegram(),
  'telegram-slice': (random) => slice(telegram(), random),
};

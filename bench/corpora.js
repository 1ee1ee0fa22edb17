import fs from 'node:fs';
import path from 'node:path';
import { commonsLang, guava, sourcesIn, telegram } from '../scripts/support/downloads.js';
import { jdk } from '../test/support/jdks.js';

const LANG = 'src/org/apache/commons/lang3';
const TELEGRAM = 'src/org/telegram/telegrambots/meta/api';
/** No other class uses the small one, and many use the large one. */
const LANG_EDITS = {
  small: [`${LANG}/BitField.java`, 'public int clear(final int holder) {'],
  large: [`${LANG}/StringUtils.java`, 'public static boolean isEmpty(final CharSequence cs) {'],
};

/** Each has its files, its classpath, and for each edit a file and the text after which a statement goes. */
export const CORPORA = {
  lang: () => ({ ...commonsLang(), edits: LANG_EDITS }),
  guava: () => ({
    ...guava(),
    edits: {
      small: ['src/com/google/common/base/Ascii.java', 'public static boolean isLowerCase(char c) {'],
      large: ['src/com/google/common/collect/Maps.java', 'static int capacity(int expectedSize) {'],
    },
  }),
  telegram: () => ({
    ...telegram(),
    tools: ['bare gulp', 'plugin', 'compile()', 'daemon', 'javac', 'warm javac', 'Maven'],
    edits: {
      small: [`${TELEGRAM}/methods/groupadministration/LeaveChat.java`, 'public String getMethod() {'],
      large: [`${TELEGRAM}/objects/message/Message.java`, 'public boolean hasSticker() {'],
    },
    ratios: [
      ['clean', 'plugin', 'javac', 0.85],
      ...['small edit', 'large edit'].flatMap((kind) => [
        [kind, 'plugin', 'Maven', 0.12],
        [kind, 'watch: plugin', 'Maven', 0.025],
        [kind, 'watch: compile()', 'Maven', ''],
      ]),
    ],
  }),
  // Ten copies in packages of their own: exactly ten times the work.
  'lang-x10'() {
    const copy = (n) =>
      Object.entries(commonsLang().files).map((entry) =>
        entry.map((text) => String(text).replaceAll(/(commons[./]lang)3/g, `$1${n}`)),
      );
    return { files: Object.fromEntries([...Array(10).keys()].flatMap(copy)), classpath: [], edits: LANG_EDITS };
  },
  // Tangled modules, which only the JDK they came from can compile.
  xml: () => ({
    ...jdkModule('java.xml'),
    edits: {
      small: ['src/javax/xml/namespace/QName.java', 'public String getPrefix() {'],
      large: [
        'src/com/sun/org/apache/xerces/internal/impl/xs/XMLSchemaValidator.java',
        'public String[] getRecognizedFeatures() {',
      ],
    },
    ratios: [
      ['clean', 'plugin', 'javac', 0.8],
      ['clean', 'plugin', 'one thread', ''],
    ],
  }),
  desktop: () => ({
    ...jdkModule('java.desktop'),
    edits: {
      small: ['src/java/awt/Insets.java', 'public int hashCode() {'],
      large: ['src/javax/swing/JTable.java', 'public int getRowHeight() {'],
    },
  }),
};

function jdkModule(name) {
  const zip = path.join(jdk.home, 'lib', 'src.zip');
  if (!fs.existsSync(zip)) throw new Error(`The sources of ${name} need a JDK with ${zip}`);
  return {
    files: sourcesIn(zip, `${name}/`),
    classpath: [],
    args: ['--patch-module', `${name}=src`, '-nowarn'],
    tools: ['bare gulp', 'plugin', 'one thread', 'daemon', 'javac', 'warm javac'],
  };
}

let counter = 0;

/** Changes a method's body, and so the class's bytes. */
export function editBody(p, corpus, size) {
  const [file, after] = corpus.edits[size];
  const text = String(corpus.files[file]);
  if (!text.includes(after)) throw new Error(`${file} lacks "${after}"`);
  p.write({ [file]: text.replace(after, `${after} System.getProperty("edit ${++counter}");`) });
  return file;
}

export const chainFile = (n) => `src/p${Math.floor(n / 50)}/C${n}.java`;

/** Each class calls the one before it. */
export function chainSource(n, value = 0) {
  const call = n === 0 ? '1' : `new p${Math.floor((n - 1) / 50)}.C${n - 1}().size()`;
  return `package p${Math.floor(n / 50)};
    public class C${n} { public int size() { return ${value}; } public int total() { return size() + ${call}; } }`;
}

/** Returns so many small generated sources. */
export const chainOf = (size) =>
  Object.fromEntries(Array.from({ length: size }, (_, n) => [chainFile(n), chainSource(n)]));

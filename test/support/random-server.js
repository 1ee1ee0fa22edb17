import { SERVER } from './programs.js';

// A server whose answers depend on code that ran at every kind of moment, and random edits to it. No answer depends on what
// was asked before, so a program that was kept in line must answer as a fresh start does.

const HELPERS = 8;
/** The places from which a helper can be called. Each is an expression in `sourcesOf`. */
const PLACES = ['main', 'early', 'static', 'lazy', 'field', 'made', 'lambda', 'loop', 'late', 'enum', 'plain', 'rare'];
export const QUESTIONS = [
  'main',
  'early',
  'static',
  'lazy',
  'object',
  'lambda',
  'loop',
  'late',
  'enum',
  'plain',
  'rare',
  'declared',
];

/** Returns the first state of the server. Each place has a number, and may call a helper, which may call a later one. */
export function firstServer(random) {
  return {
    places: Object.fromEntries(
      PLACES.map((name) => [name, { value: 0, calls: random.pick([undefined, random.int(HELPERS)]) }]),
    ),
    helpers: Array.from({ length: HELPERS }, () => ({ value: 0, form: 0, calls: undefined })),
    constant: 0,
    annotation: 0,
    resource: 0,
    lines: 0,
    hasExtraMethod: false,
    hasExtraClass: false,
  };
}

/** Makes one edit, and returns its name. */
export function editServer(state, random) {
  const place = random.pick(PLACES);
  const index = random.int(HELPERS);
  const helper = state.helpers[index];
  const edits = [
    ...Array(3).fill([`the number in ${place}`, () => state.places[place].value++]),
    ...Array(4).fill([`the number in helper ${index}`, () => helper.value++]),
    [`the form of helper ${index}`, () => (helper.form = (helper.form + 1) % FORMS.length)],
    [`the call in ${place}`, () => (state.places[place].calls = random.pick([undefined, index]))],
    [`the call in helper ${index}`, () => (helper.calls = index > 0 ? random.int(index) : undefined)],
    ['the lines', () => (state.lines = random.int(4))],
    random.pick([
      ['a constant', () => state.constant++],
      ['an annotation', () => state.annotation++],
      ['a resource', () => state.resource++],
      ['a method', () => (state.hasExtraMethod = !state.hasExtraMethod)],
      ['a class', () => (state.hasExtraClass = !state.hasExtraClass)],
    ]),
  ];
  const [name, apply] = random.pick(edits);
  apply();
  return name;
}

/** Ways to write a helper's body, which give the probes different code to precede. */
const FORMS = [
  (value) => `return ${value};`,
  (value) => `while (true) { if (System.nanoTime() != 0) return ${value}; }`,
  (value) =>
    `switch (Constants.ONE + Math.abs(0)) { case 0: case 2: return "?"; case 1: return ${value}; default: return "!"; }`,
  (value) =>
    `try { throw new Exception(Math.random() < 2 ? ${value} : "?"); } catch (Exception e) { return e.getMessage(); }`,
];

/** Returns the files of a state. A file that it lacks is undefined. */
export function filesOf(state) {
  const call = (index) => (index === undefined ? '' : ` + H${index % 3}.h${index}()`);
  const at = (name) => `("${name} ${state.places[name].value} "${call(state.places[name].calls)})`;
  const gap = '\n'.repeat(state.lines);
  const helpersOf = (group) =>
    state.helpers
      .map(
        ({ value, form, calls }, index) =>
          `${gap} static String h${index}() { ${FORMS[form](`"h${index} ${value} "${call(calls)}`)} }`,
      )
      .filter((_, index) => index % 3 === group);
  return {
    ...Object.fromEntries(
      [0, 1, 2].map((group) => [`src/H${group}.java`, `class H${group} { ${helpersOf(group).join('\n')} }`]),
    ),
    'src/Server.java': SERVER,
    'src/Constants.java': `class Constants { static final int ONE = 1; static final String NAME = "constant ${state.constant}"; }`,
    'src/Extra.java': state.hasExtraClass ? 'class Extra {}' : undefined,
    'src/Lazy.java': `class Lazy { ${gap} static final String VALUE = ${at('lazy')}; }`,
    'src/Kind.java': `enum Kind { ONLY; final String text = ${at('enum')}; }`,
    'src/Rare.java': `class Rare { static String get() { return ${at('rare')}; } }`,
    'src/Thing.java': `class Thing { final String field = ${at('field')}; final String made; ${gap} Thing() { made = "made ${state.places.made.value}"; } }`,
    'out/settings.txt': `resource ${state.resource}`,
    'src/App.java': `import java.util.concurrent.*; import java.util.function.*;
      @Deprecated(since = "${state.annotation}") public class App { ${gap}
        static final String STATIC = ${at('static')};
        static final Thing THING = new Thing();
        static final Supplier<String> LAMBDA = () -> ${at('lambda')};
        static final SynchronousQueue<String> TO_MAIN = new SynchronousQueue<>(), TO_LOOP = new SynchronousQueue<>();
        static final CompletableFuture<String> LATE = new CompletableFuture<>();
        static volatile String main, early, declared;
        static Thread loop;
        ${state.hasExtraMethod ? 'void extra() {}' : ''}
        static void start() throws Exception {
          main = ${at('main')};
          Thread thread = new Thread(App::early); thread.start(); thread.join();
          declared = App.class.getAnnotation(Deprecated.class).since() + App.class.getDeclaredMethods().length + Constants.NAME
            + (App.class.getResource("Extra.class") != null) + new String(App.class.getResourceAsStream("settings.txt").readAllBytes());
        }
        static void early() { early = ${at('early')}; }
        static void afterStart() throws Exception { TO_MAIN.take(); LATE.complete(late()); }
        static String late() { return ${at('late')}; }
        static void loop() { try { while (true) { TO_LOOP.take(); TO_LOOP.put(${at('loop')}); } } catch (InterruptedException e) {} }
        static String plain() { return ${at('plain')}; }
        static String answer(String line) throws Exception {
          switch (line) {
            case "main": return main;
            case "early": return early;
            case "static": return STATIC;
            case "lazy": return Lazy.VALUE;
            case "object": return THING.field + THING.made + new Thing().field;
            case "lambda": return LAMBDA.get();
            case "loop": if (loop == null) (loop = new Thread(App::loop)).start(); TO_LOOP.put(line); return TO_LOOP.take();
            case "late": if (!LATE.isDone()) TO_MAIN.put(line); return LATE.get();
            case "enum": return Kind.ONLY.text;
            case "rare": return Rare.get();
            case "declared": return declared;
            default: return plain();
          }
        }
      }`,
  };
}

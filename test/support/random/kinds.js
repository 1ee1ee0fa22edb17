// Kinds of walk that are asked for by name. They lie outside the seeds' cycle, so that each seed there keeps its meaning.
import { emitting } from './emitted.js';
import { THEMES } from './generators.js';
import { JAR_CLASSPATH, packing } from './packed.js';
import { routeGenerator } from './route-program.js';
import { teamGenerator } from './team-program.js';
import { themedGenerator } from './themed-program.js';
import { generated } from './themes/generated.js';
import { jars, listedJars } from './themes/jars.js';
import { lombok } from './themes/lombok.js';

/** Each function takes the seed and its random source, and returns a generator, as `generatorFor` does. */
export const KINDS = {
  generated: (seed, random) => withEmitter(themeFor(seed, ['generated', generated]), random),
  lombok: (seed, random) => withEmitter(['lombok', lombok], random),
  jars: (seed, random) => withJars(themeFor(seed, seed % 3 ? ['listed', listedJars] : ['jars', jars]), random),
  routes: (seed, random) => ({ name: 'routes', processor: processor('Explorer', random), ...routeGenerator(random) }),
  team: (seed, random) => withTeam(random, { hasLombok: false }),
  'team-lombok': (seed, random) => withTeam(random, { hasLombok: true }),
};

/** Every third walk takes the next of the general themes in place of the kind's own. */
const themeFor = (seed, own) => (seed % 3 === 2 ? THEMES[Math.floor(seed / 3) % THEMES.length] : own);

/** A processor that does not call itself incremental is trusted less, which hides faults. So most do. */
const processor = (name, random) => ({ name, isIncremental: random.chance(0.85) });

function withEmitter([name, theme], random) {
  const generator = themedGenerator({ ...theme, library: 0 }, random, emitting(theme));
  // Growth is short, since each of its builds runs the processors.
  return { ...generator, name: `${name}, with generated sources`, growth: 5, processor: processor('Emitter', random) };
}

/** The processors come in any order, and Lombok is not always the first. Echo.java reads trees, and so must be declared. */
function withTeam(random, traits) {
  const [census, maker] = ['Census', 'Maker'].map((name) => ({ name, isIncremental: random.chance(0.5) }));
  const echo = { name: 'Echo', isIncremental: true };
  const team = random.pick([
    [census, maker, echo],
    [maker, echo, census],
    [echo, census, maker],
  ]);
  const name = `team of ${team.map((each) => each.name)}`;
  return { ...teamGenerator(random, traits), name, processor: team, isLombokLast: random.chance(0.25) };
}

function withJars([name, theme], random) {
  const generator = themedGenerator({ ...theme, library: 0 }, random, packing(theme, random));
  return {
    ...generator,
    name: `${name}, with changing jars`,
    growth: 5,
    settings: { ...generator.settings, classpath: JAR_CLASSPATH },
    processor: theme === listedJars && processor('Explorer', random),
  };
}

// A template is Java text with choices in it. Each `${[…]}` lists alternatives, which may be templates themselves.

/** The tag for templates. The first alternatives, taken together, must compile. */
export const java = (texts, ...holes) => ({ texts, holes });

/** `count` lines from one template, each with choices of its own. */
export const lines = (count, line) => ({
  texts: ['', ...Array(count).fill('\n  ')],
  holes: [...Array(count).keys()].map(line),
});

/** Alternatives that edits choose among more often. An ordinary choice in a template has a weight of 3. */
export const weighted = (weight, alternatives) => Object.assign([...alternatives], { weight });

/** The text of a template. `choose(key, alternatives)` returns one of them; a key names the same choice every time. */
export function expand(template, key, choose) {
  if (Array.isArray(template)) {
    const chosen = choose(key, template);
    return expand(chosen, `${key}:${template.indexOf(chosen)}`, choose);
  }
  if (!template.texts) return String(template);
  const fill = (index) =>
    index < template.holes.length ? expand(template.holes[index], `${key}.${index}`, choose) : '';
  return template.texts.map((text, index) => text + fill(index)).join('');
}

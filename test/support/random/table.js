/**
 * Changes one choice in a table, which holds the index of the alternative taken for each key.
 * `render(table, onChoice)` must call `onChoice(key, count, weight)` for each choice that it meets.
 */
export function editTable(table, render, random) {
  const choices = [];
  render(table, (key, count, weight) => choices.push(...Array(weight).fill([key, count])));
  // A choice tends back to its first alternative, or else most programs would have lost most of their types.
  const strayed = choices.filter(([key]) => table[key]);
  if (strayed.length > 0 && random.chance(0.2)) return { ...table, [random.pick(strayed)[0]]: 0 };
  const [key, count] = random.pick(choices);
  return { ...table, [key]: ((table[key] ?? 0) + 1 + random.int(count - 1)) % count };
}

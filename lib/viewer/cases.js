// The cases of the proof: those that this run reached, with their rounds, and those that it did not.

/**
 * Maps each case that a note names to its rounds, and each round to its first stage with that case.
 * @param {Stage[]} stages
 */
function casesReached(stages) {
  const reached = /** @type {Map<string, Map<number, number>>} */ (new Map());
  stages.forEach(({ note: { keys } }, index) => {
    for (const name of listIn(keys.cases).map(textIn).filter(Boolean)) {
      const rounds = reached.get(name) ?? new Map();
      if (!rounds.has(countIn(keys.round))) rounds.set(countIn(keys.round), index);
      reached.set(name, rounds);
    }
  });
  return reached;
}

/** @param {Map<number, number>} rounds @param {(stage: number) => void} visit */
function linksToRounds(rounds, visit) {
  const atFirst = rounds.size <= 16 ? rounds.size : 12;
  /** @param {[number, number]} entry */
  const link = ([round, stage]) => {
    // The fragment names the page's witness, so a link must not change it.
    const anchor = html('a', { href: location.hash || '#', 'aria-label': `Round ${round || '?'}` }, String(round || '?'));
    anchor.addEventListener('click', (event) => {
      event.preventDefault();
      visit(stage);
    });
    return anchor;
  };
  const all = [...rounds];
  const line = html('span', { class: 'links' }, `reached in round${all.length > 1 ? 's' : ''}`);
  /** @param {[number, number][]} entries */
  const add = (entries) => { for (const entry of entries) line.append(' ', link(entry)); };
  add(all.slice(0, atFirst));
  if (all.length > atFirst) {
    const more = html('button', { type: 'button' }, `and ${all.length - atFirst} more`);
    more.addEventListener('click', () => {
      more.remove();
      add(all.slice(atFirst));
      line.querySelectorAll('a')[atFirst].focus();
    });
    line.append(' ', more);
  }
  return line;
}

/**
 * An older witness does not record its cases, and then the page claims nothing about them.
 * @param {Theorem | null} theorem @param {Stage[]} stages @param {(stage: number) => void} visit
 */
function showCases(theorem, stages, visit) {
  if (!stages.some(({ note }) => Array.isArray(note.keys.cases))) return;
  const reached = casesReached(stages);
  const meanings = new Map(theorem?.cases.map(({ name, meaning }) => [name, meaning]));
  const names = [...new Set([...meanings.keys(), ...reached.keys()])];
  if (names.length === 0) return;
  byId('cases').hidden = false;
  byId('cases').append(
    html('h3', {}, 'The cases of the proof ', html('span', { class: 'quiet' }, meanings.size > 0 ? `${reached.size} of ${names.length} reached` : '')),
    html('ul', {}, ...names.map((name) => {
      const rounds = reached.get(name);
      return html('li', { class: rounds ? 'reached' : 'unreached' },
        html('b', {}, name), ' ', rounds ? linksToRounds(rounds, visit) : html('i', {}, 'not reached'), ' ',
        html('small', {}, meanings.get(name) ?? ''));
    })));
}

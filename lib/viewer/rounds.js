// The proof: all processes side by side, round by round.

/** @typedef {'active' | 'erased' | 'rolled' | 'stalled'} Fate */

const ERASING = 'All processes start together, and the adversary keeps them unaware of each other, so ' +
  'none can simply wait. Where two would meet it has two moves. It can erase one: nobody has seen it, ' +
  'so the execution without its steps is still an execution. Or it can roll forward the one that is ' +
  'seen, to the end of its passage, where it blocks nobody. Erased processes are in no execution, so the diagram below lacks them.';
const IDEAS = new Map([
  ['rmr', ERASING],
  ['adaptive', ERASING],
  ['fences', 'Writes wait in their buffers until a fence, so between two fences all reads can come before ' +
    'all writes, and nobody learns anything. Processes that would still meet are erased: their steps are ' +
    'taken out. Each round ends with the highest id rolled forward to the end of its passage.'],
  ['registers', 'One process after another runs alone, and is stopped just before it writes a cell that nobody covers yet. ' +
    'If it wrote covered cells on the way, their coverers write them all at once, which hides it; then they finish, and cover ' +
    'again. So each needs a cell of its own. One that gets in without such a cell is hidden too, and another follows.'],
  ['covering', 'Every process is made to read just what it would read alone. Where another has written the ' +
    'cell, that one is erased, or a stalled writer begins a write and never ends it: during a write, a ' +
    'safe register may return anything. If two solo runs come to their ends, both processes enter.'],
]);
/** @type {[Fate, string][]} */
const FATES = [['active', 'survives'], ['erased', 'erased'], ['rolled', 'rolled forward'], ['stalled', 'stalled, to cover a cell']];

/**
 * Returns what happens in this stage to each process that the note lists.
 * @param {Note} note
 */
function fatesIn({ keys }) {
  const fates = /** @type {Map<number, Fate>} */ (new Map());
  for (const p of numbersIn(keys.active_processes)) fates.set(p, 'active');
  for (const p of numbersIn(keys.stalled_processes)) fates.set(p, 'stalled');
  for (const p of numbersIn(keys.rolled_forward_processes)) fates.set(p, 'rolled');
  for (const p of numbersIn(keys.erased_processes)) fates.set(p, 'erased');
  return fates;
}

/**
 * Each fate has its own shape, so that the chart is readable without colour.
 * @param {Fate} fate @param {number} x @param {number} y @param {number} r
 */
function glyph(fate, x, y, r) {
  if (fate === 'erased') return `M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`;
  if (fate === 'rolled') return `M${x - 1.4 * r} ${y - 1.2 * r}h${2.8 * r}l${-1.4 * r} ${2.6 * r}z`;
  if (fate === 'stalled') return `M${x - r} ${y - r}h${2 * r}v${2 * r}h${-2 * r}z`;
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/**
 * Returns the fates at each stage. A process that a note does not list keeps its previous fate.
 * @param {Note[]} stages
 */
function fatesThrough(stages) {
  const first = fatesIn(stages.find((note) => fatesIn(note).size > 0) ?? stages[0]);
  let present = /** @type {[number, Fate][]} */ (first.size === stages[0].keys.active ? [...first.keys()].map((p) => [p, 'active']) : []);
  return stages.map((note) => {
    const listed = fatesIn(note);
    const survivor = note.keys.note === 'ending' ? numbersIn([note.keys.survivor])[0] : undefined;
    const isCounted = listed.size === 0 && countIn(note.keys.active) > present.length;
    const fates = new Map([...(isCounted ? [] : present), ...listed]);
    if (survivor !== undefined) {
      for (const p of fates.keys()) fates.set(p, 'erased');
      fates.set(survivor, 'rolled');
    }
    present = [...fates].filter(([, fate]) => fate === 'active' || fate === 'stalled');
    return fates;
  });
}

/** @param {Note} note @param {Element} picture */
function roundRow({ keys, title }, picture) {
  const isStep = keys.note === 'step';
  const erasesNobody = countIn(keys.survivors) === countIn(keys.active);
  const move = erasesNobody && textIn(keys.move).startsWith('eras') ? 'no conflict' : textIn(keys.move);
  const counts = countIn(keys.covered) > 0 ? `${countIn(keys.covered)} covered`
    : countIn(keys.active) > 0 ? `${countIn(keys.active).toLocaleString('en')} → ${countIn(keys.survivors).toLocaleString('en')}` : '';
  return html('button', { type: 'button', class: isStep ? 'minor' : '', title: textIn(keys.why) },
    html('span', {}, html(isStep ? 'span' : 'b', {}, isStep ? move : title.replace(/:.*/, '')),
      html('small', {}, [isStep ? '' : move, counts].filter(Boolean).join(', '))),
    picture);
}

/**
 * Returns a function that marks the stage in which a step lies.
 * @param {Witness} w @param {(step: number) => void} goTo
 * @returns {(step: number) => void}
 */
function showRounds(w, goTo) {
  const PAGE = 200;
  const MOST_FOLLOWED = 2000;
  const stages = w.data.notes.filter((n) => ['round', 'phase', 'step', 'ending'].includes(textIn(n.keys.note)));
  if (stages.length === 0) return () => {};
  const all = fatesThrough(stages);
  const inWitness = new Set(w.data.processes);
  const left = [...all[all.length - 1]].filter(([, fate]) => fate === 'active' || fate === 'stalled');
  if (left.some(([p]) => !inWitness.has(p))) {
    stages.push({ before: w.length - 1, title: 'Ending', keys: { note: 'ending', why: 'Those that the witness does not need are erased.' } });
    all.push(new Map(left.map(([p, fate]) => [p, inWitness.has(p) ? fate : 'erased'])));
  }
  const lifelines = new Lifelines([...new Set(all.flatMap((fates) => [...fates.keys()]))].sort((p, q) => p - q), w.data.victim);
  const mostActive = stages.reduce((most, note) => Math.max(most, countIn(note.keys.active)), 1);
  const kinds = new Set(all.flatMap((fates) => [...new Set(fates.values())]));
  byId('proof').hidden = false;
  byId('idea').textContent = IDEAS.get(w.data.madeBy) ?? '';
  for (const [fate, words] of FATES.filter(([fate]) => kinds.has(fate))) {
    byId('fates').append(svg('svg', { viewBox: '0 0 16 16' }, svg('path', { class: `fate ${fate}`, d: glyph(fate, 8, 8, 4.5) })), words);
  }
  if (kinds.has('erased')) byId('fates').append(svg('svg', { viewBox: '0 0 16 16' }, svg('path', { class: 'conflict', d: 'M1 12Q8 0 15 12' })), 'the conflict that removed it');

  const list = byId('rounds');
  const more = html('button', { type: 'button' }, 'Show more');
  const rows = /** @type {Element[]} */ ([]);
  let chosen = -1;
  /** @param {number} stage */
  const choose = (stage) => {
    if (stage === chosen) return;
    chosen = stage;
    while (rows.length <= stage && stage < MOST_FOLLOWED) addPage();
    highlight(list, rows.slice(stage, stage + 1));
    showStage(stages[stage], all[stage]);
    if (rows[stage]) reveal(list, rows[stage]);
  };
  const addPage = () => {
    for (const note of stages.slice(rows.length, rows.length + PAGE)) {
      const stage = rows.length;
      const isCounted = all[stage].size === 0 && countIn(note.keys.active) > 0;
      rows.push(list.appendChild(roundRow(note, isCounted ? lifelines.funnel(note, mostActive) : lifelines.band(note, all[stage]))));
      rows[stage].addEventListener('click', () => {
        goTo(note.before);
        choose(stage);
      });
    }
    if (rows.length < stages.length) list.append(more);
    else more.remove();
  };
  more.addEventListener('click', addPage);
  list.append(html('div', { class: 'heading' }, html('span', {}), lifelines.heading()));
  addPage();

  // The view opens at the first stage that removes or stalls a process, and then follows the
  // diagram.
  choose(Math.max(0, all.slice(0, PAGE).findIndex((fates) => [...fates.values()].some((fate) => fate !== 'active'))));
  return (step) => choose(Math.max(0, partitionPoint(stages.length, (i) => stages[i].before <= step) - 1));
}

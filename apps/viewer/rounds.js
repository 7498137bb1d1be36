// The list of rounds: who survives each, and why its move was made.

/** @typedef {'active' | 'erased' | 'rolled' | 'stalled'} Fate */

const ERASING = 'All processes start together, and the adversary keeps them unaware of each other, so ' +
  'none can simply wait. Where two would meet it has two moves. It can erase one: nobody has seen it, ' +
  'so the execution without its steps is still an execution. Or it can roll forward the one that is ' +
  'seen, to the end of its passage, where it blocks nobody. Erased processes are not in the diagram above.';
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
 * What became of each process that the note lists.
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
 * A shape for each fate, so that colour is not needed.
 * @param {Fate} fate @param {number} x @param {number} y @param {number} r
 */
function glyph(fate, x, y, r) {
  if (fate === 'erased') return `M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`;
  if (fate === 'rolled') return `M${x - 1.4 * r} ${y - 1.2 * r}h${2.8 * r}l${-1.4 * r} ${2.6 * r}z`;
  if (fate === 'stalled') return `M${x - r} ${y - r}h${2 * r}v${2 * r}h${-2 * r}z`;
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/**
 * A mark for each process, always at the same place.
 * @param {Map<number, Fate>} fates @param {Map<number, number>} places
 */
function strip(fates, places) {
  const pitch = places.size <= 32 ? 20 : 10;
  const perLine = 640 / pitch;
  const picture = svg('svg', { viewBox: `0 0 640 ${pitch * Math.ceil(places.size / perLine)}`, 'aria-hidden': 'true' });
  for (const [kind] of FATES) {
    const marks = [...fates].filter(([, fate]) => fate === kind).map(([p]) => {
      const place = places.get(p) ?? 0;
      return glyph(kind, pitch * (place % perLine + 0.5), pitch * (Math.floor(place / perLine) + 0.5), pitch * 0.28);
    });
    picture.append(svg('path', { class: `fate ${kind}`, d: marks.join('') }));
  }
  return picture;
}

/**
 * Where only counts were kept.
 * @param {Note} note
 */
function bar({ keys }) {
  const share = Math.min(1, countIn(keys.survivors) / Math.max(1, countIn(keys.active)));
  return svg('svg', { viewBox: '0 0 640 14', 'aria-hidden': 'true' },
    svg('path', { class: 'fate erased', d: 'M1 2h638v9h-638z' }),
    svg('path', { class: 'fate active', d: `M1 2h${638 * share}v9H1z` }));
}

/** @param {Note} note @param {Map<number, number>} places */
function roundRow(note, places) {
  const { keys } = note;
  const fates = fatesIn(note);
  const counted = countIn(keys.active) > 0;
  const isStep = keys.note === 'step';
  const erasesNobody = countIn(keys.survivors) === countIn(keys.active);
  const move = erasesNobody && textIn(keys.move).startsWith('eras') ? 'no conflict' : textIn(keys.move);
  const title = isStep ? move : note.title.replace(/:.*/, '');
  const counts = `${countIn(keys.active).toLocaleString('en')} → ${countIn(keys.survivors).toLocaleString('en')} active`;
  const picture = fates.size > 0 ? [strip(fates, places)] : countIn(keys.active) > places.size || places.size === 0 ? [bar(note)] : [];
  return html('button', { type: 'button', class: isStep ? 'minor' : '' },
    html('span', {}, html(isStep ? 'span' : 'b', {}, title),
      html('small', {}, [isStep ? '' : move, counted ? counts : ''].filter(Boolean).join(', '))),
    html('span', {}, ...(counted ? picture : []), textIn(keys.why)));
}

/** @param {Witness} w @param {(step: number) => void} goTo */
function showRounds(w, goTo) {
  const PAGE = 200;
  const stages = w.data.notes.filter((n) => ['round', 'phase', 'step', 'ending'].includes(textIn(n.keys.note)));
  if (stages.length === 0) return;
  const all = stages.map(fatesIn);
  const everybody = [...new Set(all.flatMap((fates) => [...fates.keys()]))].sort((p, q) => p - q);
  const places = new Map(everybody.map((p, place) => [p, place]));
  const kinds = new Set(all.flatMap((fates) => [...new Set(fates.values())]));
  byId('proof').hidden = false;
  byId('idea').textContent = IDEAS.get(w.data.madeBy) ?? '';
  for (const [fate, words] of FATES.filter(([fate]) => kinds.has(fate))) {
    byId('fates').append(svg('svg', { viewBox: '0 0 16 16' }, svg('path', { class: `fate ${fate}`, d: glyph(fate, 8, 8, 4.5) })), words);
  }

  const list = byId('rounds');
  const more = html('button', { type: 'button' }, 'Show more');
  let count = 0;
  const addPage = () => {
    for (const note of stages.slice(count, count += PAGE)) {
      const row = list.appendChild(roundRow(note, places));
      row.addEventListener('click', () => {
        highlight(list, [row]);
        showScene(note);
        goTo(note.before);
      });
    }
    if (count < stages.length) list.append(more);
    else more.remove();
  };
  more.addEventListener('click', addPage);
  addPage();

  // It opens at the first stage in which something happens to somebody.
  const telling = Math.max(0, all.slice(0, PAGE).findIndex((fates) => [...fates.values()].some((fate) => fate !== 'active')));
  highlight(list, [list.children[telling]]);
  showScene(stages[telling]);
}

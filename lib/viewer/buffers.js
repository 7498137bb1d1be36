// The write buffers and the fences in the picture of a proof under TSO.

const MOST_SLOTS = 3;
const FENCE_HEIGHT = 16;

/**
 * Returns the cells that each process has buffered at the stage's start, oldest first.
 * @param {Note} note
 */
function buffersIn({ keys }) {
  return new Map(objectsIn(keys.buffers).flatMap(({ process, cells }) =>
    numbersIn([process]).map((p) => /** @type {[number, string[]]} */ ([p, listIn(cells).map(textIn)]))));
}

/**
 * A phase and its first step often start with the same buffers, which are then drawn once.
 * @param {Stage} stage @param {Stage} [previous]
 */
const repeatsBuffers = ({ note }, previous) => note.keys.note === 'step' && previous?.note.keys.note === 'phase' &&
  previous.fates.size > 0 && JSON.stringify(note.keys.buffers) === JSON.stringify(previous.note.keys.buffers);

/**
 * A phase's fence comes after its steps. For each stage, this returns how many fences the survivors
 * have completed if one ends the stage, and otherwise 0.
 * @param {Note[]} notes
 */
function fencesAfter(notes) {
  let count = 0;
  let isDue = false;
  return notes.map(({ keys }, i) => {
    if (keys.note !== 'step') isDue = keys.fenced === true;
    return isDue && notes[i + 1]?.keys.note !== 'step' ? ++count : 0;
  });
}

/**
 * Draws each buffer as a stack of boxes beside its lifeline, with the oldest write on top. The
 * boxes name their cells where there is room.
 * @param {Stage} stage @param {Lifelines} chart
 */
function drawBuffers({ note, fates }, chart) {
  const LETTER = 6;
  const buffers = [...buffersIn(note)].filter(([p, cells]) => fates.has(p) && cells.length > 0);
  const longest = buffers.reduce((most, [, cells]) => cells.reduce((m, cell) => Math.max(m, cell.length), most), 0);
  const letters = Math.floor((chart.pitch - 8) / LETTER);
  const isNamed = letters >= Math.min(longest, 8);
  const [width, slot] = isNamed ? [LETTER * Math.min(longest, letters) + 4, 14] : [Math.min(9, chart.pitch * 0.6), 7];
  const shapes = buffers.flatMap(([p, cells]) => cells.slice(0, MOST_SLOTS).flatMap((cell, i) => {
    const [x, y] = [chart.x(p), 4 + slot * i];
    const isRest = i === MOST_SLOTS - 1 && cells.length > MOST_SLOTS;
    const words = isRest ? `+${cells.length - i}` : cell.length > letters ? `…${cell.slice(1 - letters)}` : cell;
    return [svg('rect', { class: isRest ? 'slot rest' : 'slot', x, y, width, height: slot }),
      ...(isNamed ? [svg('text', { class: 'slot', x: x + width / 2, y: y + slot / 2 }, words)] : [])];
  }));
  const deepest = buffers.reduce((most, [, cells]) => Math.max(most, Math.min(MOST_SLOTS, cells.length)), 0);
  return { shapes, height: deepest > 0 ? 4 + slot * deepest : 0 };
}

/**
 * Draws a fence as a rail with a thick dash on the lifeline of each process that completes it.
 * @param {number[]} xs @param {number} half Half the width of a dash.
 * @param {number} width @param {number} y
 */
const drawFence = (xs, half, width, y) => [
  svg('path', { class: 'rail', d: `M0 ${y}H${width}` }),
  svg('path', { class: 'fence', d: xs.map((x) => `M${x - half} ${y}h${2 * half}`).join('') })];

/**
 * Lists the buffers in full. Processes whose buffers are alike share a row.
 * @param {Stage} stage
 */
function bufferTable({ note, fates }) {
  const groups = /** @type {Map<string, {cells: string[], group: number[]}>} */ (new Map());
  for (const [p, cells] of buffersIn(note)) {
    const key = JSON.stringify(cells);
    groups.set(key, { cells, group: [...groups.get(key)?.group ?? [], p] });
  }
  if (![...groups.values()].some(({ cells }) => cells.length > 0)) return [];
  return [html('table', { class: 'buffered' },
    html('tr', {}, html('th', { width: '55%' }, 'Buffered, oldest first'), html('th', {}, 'Processes')),
    ...[...groups.values()].map(({ cells, group }) => html('tr', {},
      filled(html('td'), {}, cells.length > 0 ? cells.map((cell) => html('span', { class: 'slot' }, cell)) : ['nothing']),
      filled(html('td'), {}, group.map((p) => chip(p, fates))))))];
}

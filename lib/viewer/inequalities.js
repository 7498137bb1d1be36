// The inequalities of the chosen stage: the tests that chose its case, and the bounds that the
// proof needs.

/** @type {Map<string, [string, (left: number, right: number) => boolean]>} */
const RELATIONS = new Map([
  ['<', ['<', (left, right) => left < right]], ['<=', ['≤', (left, right) => left <= right]],
  ['>', ['>', (left, right) => left > right]], ['>=', ['≥', (left, right) => left >= right]],
]);

/**
 * Rounds both sides, but never so far that two different numbers look equal.
 * @param {number} left @param {number} right
 */
function sidesInWords(left, right) {
  for (let digits = 2; digits <= 20; digits++) {
    const sides = [left, right].map((side) => side.toLocaleString('en',
      Math.abs(side) < 1 ? { maximumSignificantDigits: digits } : { maximumFractionDigits: digits }));
    if (left === right || sides[0] !== sides[1]) return sides;
  }
  return [String(left), String(right)];
}

/**
 * Nothing has verified a note, so the page compares the two sides itself. It leaves out an
 * inequality that lacks a side or its relation.
 * @param {Record<string, unknown>} inequality
 */
function inequalityRow(inequality) {
  const { left, right, role } = inequality;
  const relation = RELATIONS.get(textIn(inequality.relation));
  if (!relation || typeof left !== 'number' || typeof right !== 'number') return [];
  const [sign, holds] = [relation[0], relation[1](left, right)];
  const [leftWords, rightWords] = sidesInWords(left, right);
  /** @param {string} value @param {unknown} label */
  const side = (value, label) => html('span', { class: 'side' }, html('b', {}, value), ' ', html('small', {}, textIn(label)));
  return [html('li', { class: holds ? '' : 'fails' },
    html('span', {}, html('b', {}, textIn(inequality.name)), ' ',
      html('small', { class: 'verdict' }, !holds ? '✗ does not hold' : role === 'test' ? 'chose the case' : '✓ holds')),
    html('span', { class: 'sides' }, side(leftWords, inequality.left_label), ' ', html('span', { class: 'sign' }, sign), ' ', side(rightWords, inequality.right_label)),
    html('span', {}, textIn(inequality.meaning)))];
}

/**
 * The card is as tall as the longest list needs, within reason, so that it keeps its height from
 * stage to stage. It stays hidden if the witness records no inequality.
 * @param {Stage[]} stages
 */
function makeRoomForInequalities(stages) {
  const card = byId('inequalities');
  const counts = stages.map(({ note }) => objectsIn(note.keys.inequalities).length);
  const longest = counts.reduce((best, count, i) => (count > counts[best] ? i : best), 0);
  card.hidden = counts[longest] === 0;
  // A short list would leave its card empty beside the cases, so it goes above them.
  card.classList.toggle('short', counts[longest] <= 3);
  showInequalities(stages, longest);
  card.style.setProperty('--least-height', `${Math.min(560, (card.querySelector('ul')?.offsetHeight ?? 0) + 56)}px`);
}

/**
 * A phase shows the inequalities of its steps as well as its own.
 * @param {Stage[]} stages @param {number} index
 */
function showInequalities(stages, index) {
  const MOST_SHOWN = 100;
  const { note } = stages[index];
  let end = index + 1;
  while (note.keys.note === 'phase' && stages[end]?.note.keys.note === 'step') end++;
  const all = stages.slice(index, end).flatMap((stage) => objectsIn(stage.note.keys.inequalities));
  const rows = all.slice(0, MOST_SHOWN).flatMap(inequalityRow);
  byId('inequalities').replaceChildren(
    html('h3', {}, 'The inequalities ', html('span', { class: 'quiet' }, titleOf(note))),
    rows.length > 0 ? html('ul', {}, ...rows) : html('p', { class: 'quiet' }, 'This stage has none.'),
    all.length > MOST_SHOWN ? html('p', { class: 'quiet' }, `The witness has ${all.length - MOST_SHOWN} more.`) : '');
  byId('inequalities').scrollTop = 0;
}

// Fan and Lynch's partial order beside its encoding. A cell of the table belongs to one metastep.

/**
 * @typedef {{
 *   id: number, before: number, type: string, label: string, entry: string, owner: number,
 *   after: number[], hidden: number[], readers: number[], level: number, elements: Element[]
 * }} Metastep
 */

/** @param {Witness} w @param {Note} note @returns {Metastep} */
function metastepOf(w, { keys, before }) {
  const type = textIn(keys.type);
  return {
    id: countIn(keys.id), before, type, owner: countIn(keys.owner), level: 0, elements: [],
    label: type === 'critical' ? w.op(before) ?? '' : `${type} ${textIn(keys.var)}`,
    entry: textIn(keys.entry) || type.charAt(0).toUpperCase(),
    after: numbersIn(keys.after), hidden: numbersIn(keys.hidden), readers: numbersIn(keys.readers),
  };
}

/** @param {Metastep} m */
function describeMetastep(m) {
  /** @param {number[]} group */
  const names = (group) => group.map((p) => `p${p}`).join(', ');
  return `Metastep ${m.id}: ${m.label} by p${m.owner}` +
    (m.hidden.length > 0 ? `; it hides the writes of ${names(m.hidden)}` : '') +
    (m.readers.length > 0 ? `; its value is read by ${names(m.readers)}` : '') + '.';
}

/**
 * Each metastep is in its owner's column, below all that come before it.
 * @param {Metastep[]} all @param {number[]} columns
 */
function drawOrder(all, columns) {
  const byNumber = new Map(all.map((m) => [m.id, m]));
  const width = 46 + 6.4 * Math.max(...all.map((m) => m.label.length));
  const levels = new Map();
  const edges = [];
  /** @param {Metastep} m */
  const at = (m) => [(width + 28) * (columns.indexOf(m.owner) + 0.5), 14 + 32 * m.level];
  for (const m of all) {
    const below = m.after.flatMap((id) => byNumber.get(id) ?? []);
    m.level = 1 + Math.max(levels.get(m.owner) ?? 0, ...below.map((b) => b.level));
    levels.set(m.owner, m.level);
    for (const [x, y] of below.map(at)) edges.push(`M${x} ${y + 10}C${x} ${y + 26} ${at(m)[0]} ${at(m)[1] - 26} ${at(m)[0]} ${at(m)[1] - 10}`);
  }
  const picture = svg('svg', { width: (width + 28) * columns.length, height: 40 + 32 * Math.max(...levels.values()) },
    svg('path', { class: 'edge', d: edges.join('') }),
    ...columns.map((p, i) => svg('text', { x: (width + 28) * (i + 0.5), y: 18 }, `p${p}`)));
  for (const m of all) {
    const [x, y] = at(m);
    const others = m.hidden.length + m.readers.length;
    m.elements.push(picture.appendChild(svg('g', { class: m.type === 'write' || m.type === 'read' ? m.type : '' },
      svg('rect', { x: x - width / 2, y: y - 10, width, height: 20, rx: m.type === 'read' ? 10 : 2 }),
      svg('text', { x, y }, m.label + (others > 0 ? ` +${others}` : '')))));
  }
  byId('order').append(picture);
}

/** @param {Metastep[]} all @param {number[]} columns */
function drawTable(all, columns) {
  const cells = new Map(columns.map((p) => [p, /** @type {Element[]} */ ([])]));
  /** @param {Metastep} m @param {number} p @param {string} entry */
  const add = (m, p, entry) => {
    const button = html('button', { type: 'button' }, entry);
    m.elements.push(button);
    cells.get(p)?.push(button);
  };
  for (const m of all) {
    add(m, m.owner, m.entry);
    for (const p of m.hidden) add(m, p, 'W');
    for (const p of m.readers) add(m, p, 'R');
  }
  const table = byId('encoding');
  table.append(html('tr', {}, ...columns.map((p) => html('th', {}, `p${p}`))));
  for (let row = 0; [...cells.values()].some((column) => row < column.length); row++) {
    table.append(html('tr', {}, ...[...cells.values()].map((column) => html('td', {}, column[row] ?? ''))));
  }
}

/** @param {Witness} w @param {(step: number) => void} goTo */
function showMetasteps(w, goTo) {
  const MOST = 1500;
  const orderNote = w.data.notes.find((note) => note.keys.note === 'order');
  showCounting(w, orderNote);
  const notes = w.data.notes.filter((note) => note.keys.note === 'metastep');
  if (notes.length === 0) return;
  const all = notes.slice(0, MOST).map((note) => metastepOf(w, note));
  const present = new Set(all.flatMap((m) => [m.owner, ...m.hidden, ...m.readers]));
  const order = numbersIn(orderNote?.keys.order);
  byId('metasteps').hidden = false;
  drawOrder(all, [...new Set([...order.filter((p) => present.has(p)), ...present])]);
  drawTable(all, [...present].sort((p, q) => p - q));
  if (notes.length > MOST) byId('metasteps-title').append(` (the first ${MOST} of ${notes.length})`);

  /** @param {Metastep} m */
  const choose = (m) => {
    highlight(byId('metasteps'), m.elements);
    byId('metastep-words').textContent = describeMetastep(m);
    reveal(byId('order'), m.elements[0]);
    reveal(/** @type {Element} */ (byId('encoding').parentElement), m.elements[1]);
  };
  for (const m of all) {
    for (const element of m.elements) element.addEventListener('click', () => (choose(m), goTo(m.before)));
  }
  choose(all.find((m) => m.hidden.length + m.readers.length > 0) ?? all[0]);
}

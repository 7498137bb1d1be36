// Chooses the witness, and ties the keys, buttons and filters to the views.

/**
 * The witness that the address names, with links to the others.
 * @returns {Data}
 */
function chooseWitness() {
  const all = /** @type {HTMLElement[]} */ ([...document.querySelectorAll('script.witness')]);
  const chosen = all.find((element) => `#${element.dataset.name}` === location.hash) ?? all[0];
  if (all.length > 1) {
    byId('witnesses').hidden = false;
    for (const element of all) {
      const name = element.dataset.name ?? '';
      byId('witnesses').append(html('a', { href: `#${name}`, ...(element === chosen ? { 'aria-current': 'page' } : {}) },
        html('b', {}, name), element.dataset.headline ?? ''));
    }
    addEventListener('hashchange', () => location.reload());
  }
  return JSON.parse(chosen.textContent ?? '');
}

/** @param {Witness} w */
function showSummary(w) {
  const { data, length } = w;
  document.title = `${data.algorithm}: ${data.madeBy}`;
  byId('headline').textContent = data.headline;
  byId('facts').textContent = `${length.toLocaleString('en')} verified steps by ${data.processes.length} of ${data.n} ` +
    `processes · ${data.memory} memory · made by ${data.madeBy}`;
  byId('finding').hidden = !data.finding.includes('\n');
  byId('finding').textContent = data.finding;
  byId('legend').textContent = [
    '○ read', '□ write', `filled and starred: charged under ${data.measure}`, 'arrow: reads from',
    'solid bar: critical section', ...(w.hasBuffers() ? ['dashes: a write to its commit', 'thick dash: fence'] : []),
    ...(w.invocations.length > 0 ? ['shaded: a write is open'] : []),
    'keys: arrows, Page Up and Down, Home, End; C for the next costly step; [ and ] for rounds',
  ].join(' · ');
}

/**
 * The steps that pass the filters.
 * @param {Witness} w
 */
function filteredSteps(w) {
  /** @param {string} id */
  const input = (id) => /** @type {HTMLInputElement} */ (byId(id));
  const processes = new Set((input('process-filter').value.match(/\d+/g) ?? []).map(Number));
  const wanted = input('cell-filter').value.trim();
  const named = w.data.cellNames.map((name) => name.startsWith(wanted) && /^($|[.[])/.test(name.slice(wanted.length)));
  const onlyCostly = input('costly-filter').checked;
  const steps = [];
  for (let i = 0; i < w.length; i++) {
    if ((processes.size === 0 || processes.has(w.data.process[i])) && (!wanted || named[w.data.cell[i]]) && (!onlyCostly || w.isCostly(i)))
      steps.push(i);
  }
  return steps;
}

function main() {
  const w = new Witness(chooseWitness());
  const diagram = new Diagram(w, goTo);

  /**
   * To the step, or the next that is shown.
   * @param {number} step
   */
  function goTo(step) { goToRow(diagram.rowOf(step)); }
  /** @param {number} row */
  function goToRow(row) {
    const step = diagram.rows[Math.max(0, Math.min(row, diagram.rows.length - 1))];
    if (step === undefined) return;
    diagram.select(step);
    inspect(w, step);
  }
  /** @param {number} rows */
  const by = (rows) => () => goToRow(diagram.rowOf(diagram.selected) + rows);
  const nextCostly = () => goTo(diagram.rows.find((step) => step > diagram.selected && w.isCostly(step)) ?? diagram.selected);
  const filter = () => {
    diagram.show(filteredSteps(w));
    byId('shown').textContent = `${diagram.rows.length.toLocaleString('en')} of ${w.length.toLocaleString('en')} steps`;
    goTo(diagram.selected);
  };

  const keys = new Map([
    ['ArrowDown', by(1)], ['ArrowRight', by(1)], ['j', by(1)], ['ArrowUp', by(-1)], ['ArrowLeft', by(-1)], ['k', by(-1)],
    ['PageDown', by(20)], ['PageUp', by(-20)], ['Home', () => goTo(0)], ['End', () => goTo(w.length)], ['c', nextCostly],
    [']', () => goTo(w.bands[w.bandAt(diagram.selected) + 1]?.before ?? w.length)],
    ['[', () => goTo(w.bands[w.bandAt(diagram.selected - 1)]?.before ?? 0)],
  ]);
  addEventListener('keydown', (event) => {
    const action = keys.get(event.key);
    const diagramIsInView = byId('diagram').getBoundingClientRect().bottom > 0;
    if (!action || !diagramIsInView || event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });
  byId('previous').addEventListener('click', by(-1));
  byId('next').addEventListener('click', by(1));
  byId('next-costly').addEventListener('click', nextCostly);
  for (const id of ['process-filter', 'cell-filter', 'costly-filter']) byId(id).addEventListener('input', filter);

  /** @param {boolean} [dark] */
  const setTheme = (dark) => {
    document.documentElement.classList.toggle('dark', dark);
    diagram.draw();
  };
  const preference = matchMedia('(prefers-color-scheme: dark)');
  preference.addEventListener('change', () => setTheme(preference.matches));
  byId('theme').addEventListener('click', () => setTheme());

  showSummary(w);
  filter();
  setTheme(preference.matches);
  showRounds(w, goTo);
  showMetasteps(w, goTo);
}

main();

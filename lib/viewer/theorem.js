// The theorem that a construction proves, and this run's numbers beside what it guarantees.

/** @param {Theorem} theorem */
function showTheorem({ name, statement, unit, figures, remark }) {
  byId('theorem').hidden = false;
  byId('theorem-name').textContent = name;
  byId('statement').textContent = statement;
  byId('numbers').hidden = figures.length === 0 && !remark;
  byId('figures').append(...figures.map(({ kind, label, value }) =>
    html('div', { 'data-kind': kind }, html('dt', {}, label), html('dd', {}, String(value)))));
  byId('unit').textContent = figures.length > 0 && unit ? `Counted in ${unit}.` : '';
  // The remark is written for the terminal too, where backticks mark code.
  byId('remark').append(...remark.split('`').map((words, i) => (i % 2 === 1 ? html('code', {}, words) : words)));
}

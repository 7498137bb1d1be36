// The stages of a proof, and the fate of each process in them, as the witness's notes give them.

/** @typedef {'active' | 'erased' | 'rolled' | 'stalled'} Fate */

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
 * Returns the fates at each stage. A process that a note does not list keeps its previous fate.
 * @param {Note[]} notes
 */
function fatesThrough(notes) {
  const first = fatesIn(notes.find((note) => fatesIn(note).size > 0) ?? notes[0]);
  let present = /** @type {[number, Fate][]} */ (first.size === notes[0].keys.active ? [...first.keys()].map((p) => [p, 'active']) : []);
  return notes.map((note) => {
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

/**
 * A round, a phase, or a step of a phase, with what happens in it to each process. `fence` is the
 * number of the fence that ends it, or 0.
 * @typedef {{note: Note, fates: Map<number, Fate>, fence: number}} Stage
 */

/** @param {Witness} w @returns {Stage[]} */
function stagesOf(w) {
  const notes = w.data.notes.filter((n) => ['round', 'phase', 'step', 'ending'].includes(textIn(n.keys.note)));
  if (notes.length === 0) return [];
  const fences = fencesAfter(notes);
  const stages = fatesThrough(notes).map((fates, i) => ({ note: notes[i], fates, fence: fences[i] }));
  const inWitness = new Set(w.data.processes);
  const left = [...stages[stages.length - 1].fates].filter(([, fate]) => fate === 'active' || fate === 'stalled');
  if (left.some(([p]) => !inWitness.has(p))) {
    stages.push({
      note: { before: w.length - 1, title: 'Ending', keys: { note: 'ending', why: 'Those that the witness does not need are erased.' } },
      fates: new Map(left.map(([p, fate]) => [p, inWitness.has(p) ? fate : 'erased'])),
      fence: 0,
    });
  }
  return stages;
}

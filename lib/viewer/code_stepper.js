// Steps through Fan and Lynch's decoder. It shows the steps that the witness records, and decodes nothing itself.

/**
 * An entry uses the bits from `from` up to `to`, and lets the processes in `moved` take their steps.
 * @typedef {{process: number, op: string, cell: string, bits: string, from: number, to: number, moved: number[]}} DecoderStep
 */

/** @param {unknown} noted @returns {DecoderStep[]} */
function decoderStepsIn(noted) {
  let to = 0;
  return objectsIn(noted).map((keys) => {
    const bits = textIn(keys.bits);
    to += bits.length;
    return { process: countIn(keys.process), op: textIn(keys.op), cell: textIn(keys.var), bits, from: to - bits.length, to, moved: numbersIn(keys.moved) };
  });
}

/** @param {DecoderStep} step */
function meaningOfBits({ op, bits }) {
  if (bits === '0') return op === 'read' ? 'it reads on its own' : 'it writes on its own';
  if (bits === '10') return op === 'read' ? 'it shares the next write that changes its state' : 'its write hides just before the next winner\'s';
  if (op === 'read') return 'it is a preread, which comes before the next write';
  const [prereads, readers, hidden] = bits.slice(2).split('0').map((ones) => ones.length);
  return `its write wins; the counts that follow 11, in unary, are prereads ${prereads}, readers ${readers} and hidden writes ${hidden}`;
}

/** @param {DecoderStep} step */
function describeDecoderStep(step) {
  const { process, op, cell, bits, moved } = step;
  if (!bits) return `The lock says that p${process} takes "${op}" next, so no bit is needed.`;
  const outcome = moved.length === 0 ? `p${process} waits for the rest of its metastep.`
    : moved.length > 1 ? `That completes a metastep, and ${moved.map((p) => `p${p}`).join(', ')} move.` : '';
  return `The lock says that p${process} is about to ${op} ${cell}. The code says ${bits}: ${meaningOfBits(step)}. ${outcome}`.trim();
}

class CodeStepper {
  /** @param {DecoderStep[]} steps @param {CodeTree | undefined} tree */
  constructor(steps, tree) {
    this.steps = steps;
    this.tree = tree;
    this.done = 0;
    this.slider = /** @type {HTMLInputElement} */ (html('input', { type: 'range', min: 0, max: steps.length, value: 0, 'aria-label': 'Entries decoded' }));
    this.groups = steps.map((step) => html('span', {}, step.bits));
    this.tape = html('div', { id: 'code-tape' }, ...this.groups.filter((group) => group.textContent));
    this.title = html('h3');
    this.words = html('p', { id: 'code-words' });
    this.left = html('p', { id: 'code-left' });
    this.waiting = html('p', { class: 'quiet' });
    this.order = html('p', { id: 'code-order' });

    const back = () => this.show(this.done - 1);
    const forward = () => this.show(this.done + 1);
    const nextFork = () => this.skipTo((step) => tree?.countLeft(step.to) !== tree?.countLeft(step.from));
    const nextEnter = () => this.skipTo((step) => step.op === 'enter');
    /** @param {string} id @param {string} text @param {string} title @param {() => void} action */
    const button = (id, text, title, action) => {
      const element = html('button', { id, type: 'button', title }, text);
      element.addEventListener('click', action);
      return element;
    };
    this.element = html('aside', { class: 'card code-stepper' },
      html('div', { class: 'bar' }, button('code-back', '◀ Back', 'Left', back), button('code-next', 'Decode ▶', 'Right', forward),
        ...(tree ? [button('code-fork', 'Next fork', 'F', nextFork)] : []), button('code-enter', 'Next to enter', 'E', nextEnter)),
      this.slider, this.tape, html('div', { 'aria-live': 'polite' }, this.title, this.words, this.order, this.left), this.waiting);
    this.slider.addEventListener('input', () => this.show(this.slider.valueAsNumber));
    this.keys = new Map([
      ['ArrowLeft', back], ['ArrowRight', forward], ['f', nextFork], ['e', nextEnter],
      ['Home', () => this.show(0)], ['End', () => this.show(steps.length)],
    ]);
    this.show(0);
  }

  /**
   * Goes on to the next such step, or else to the end.
   * @param {(step: DecoderStep) => boolean} isWanted
   */
  skipTo(isWanted) {
    this.show(this.steps.findIndex((step, i) => i >= this.done && isWanted(step)) + 1 || this.steps.length);
  }

  /**
   * Shows the decoder after this many entries.
   * @param {number} wanted
   */
  show(wanted) {
    const { steps, tree } = this;
    this.done = Math.max(0, Math.min(wanted, steps.length));
    const past = steps.slice(0, this.done);
    const step = past[past.length - 1];
    const read = step?.to ?? 0;
    this.slider.value = String(this.done);
    this.groups.forEach((group, i) => group.classList.toggle('code-unread', i >= this.done));
    highlight(this.tape, step ? [this.groups[this.done - 1]] : []);
    if (step?.bits) reveal(this.tape, this.groups[this.done - 1]);
    this.title.textContent = `Entry ${this.done} of ${steps.length} · ${read} of ${steps[steps.length - 1].to} bits read`;
    this.words.textContent = step ? describeDecoderStep(step)
      : 'The decoder has only the lock and these bits. It runs the lock, and reads bits where a process is about to read or write.';
    const entered = past.filter(({ op }) => op === 'enter').map(({ process }) => `p${process}`);
    this.order.textContent = `Order of entry: ${entered.join(', ') || 'nobody yet'}`;

    const waiting = /** @type {Map<number, DecoderStep>} */ (new Map());
    for (const one of past) {
      waiting.set(one.process, one);
      for (const p of one.moved) waiting.delete(p);
    }
    const waits = [...waiting.values()].map(({ process, op, cell }) => `p${process} to ${op} ${cell}`);
    this.waiting.textContent = `Waiting for a metastep: ${waits.join(', ') || 'nobody'}`;
    if (!tree) return;
    tree.show(read);
    this.left.textContent = `Orders that the bits read still allow: ${tree.countLeft(read)} of ${tree.words.length}`;
  }
}

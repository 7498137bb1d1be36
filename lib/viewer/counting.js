// Fan and Lynch's counting argument: n! orders need n! code words, so some word is long and its order costly.

/**
 * @param {Record<string, unknown>} code @param {CodeTree | undefined} tree @param {number} n
 * @returns {Element[]}
 */
function countingInWords(code, tree, n) {
  const [length, cost, a, needed] = [code.length, code.cost, code.a, code.log2_factorial].map(countIn);
  const longest = tree?.words.find((word) => word.bits.length === tree.longest);
  const chain = longest
    ? `⌈log₂ ${n}!⌉ = ${needed} ≤ ${longest.bits.length} bits, the longest of all ${tree?.words.length} words, ≤ ${a} × ${longest.cost}, its cost. `
    : `Some order needs ⌈log₂ ${n}!⌉ = ${needed} bits; this page has only one order. `;
  return [
    html('p', {}, 'The bits alone give back the order, so each of the n! orders has its own code word. A binary tree with n! leaves ' +
      `has one at depth log₂ n! or more. A word has at most ${a} bits for each state change, so that order costs at least log₂ n! / ${a}, which is Ω(n log n).`),
    html('p', { id: 'code-chain' }, `${chain}This run: ${length} bits ≤ ${a} × ${cost}.`),
  ];
}

/**
 * Adds the section after that of the metasteps. A witness of an earlier release has no code, and gets none.
 * @param {Witness} w @param {Note | undefined} note The note of the order.
 */
function showCounting(w, note) {
  const [code] = objectsIn([note?.keys.code]);
  if (!code) return;
  const steps = decoderStepsIn(code.steps);
  const words = objectsIn(code.words).map((keys) => ({ order: numbersIn(keys.order), bits: textIn(keys.bits), cost: countIn(keys.cost) }));
  const tree = words.length > 0 ? new CodeTree(words, steps.map((step) => step.bits).join(''), countIn(code.log2_factorial)) : undefined;
  const stepper = steps.length > 0 ? new CodeStepper(steps, tree) : undefined;
  const help = [
    ...(tree ? ['a fork goes up for 0 and down for 1', 'thick: this run', 'dashes: depth ⌈log₂ n!⌉', 'thin upright line: the bits read']
      : [code.words === null ? 'There is no tree, since some other order showed a fault or reached a limit' : 'The tree of all orders is drawn only for short runs of a few processes']),
    stepper ? `keys, within this section: Left, Right, Home, End; ${tree ? 'F for the next fork; ' : ''}E for the next to enter`
      : 'this run is too long to step through the decoder',
  ];
  const section = html('section', { id: 'counting', 'aria-labelledby': 'counting-title' },
    html('h2', { id: 'counting-title' }, 'Why some order must be costly'), ...countingInWords(code, tree, w.data.n),
    html('div', { class: 'code-cards' }, ...[tree, stepper].flatMap((part) => part?.element ?? [])),
    html('p', { class: 'quiet' }, help.join(' · ')));
  // The keys stop here, since the page would also take them as steps of the execution.
  section.addEventListener('keydown', (event) => {
    event.stopPropagation();
    const action = stepper?.keys.get(event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  byId('metasteps').after(section);
  const own = tree?.element.querySelector('li.code-own');
  if (tree && own) reveal(tree.element, own);
}

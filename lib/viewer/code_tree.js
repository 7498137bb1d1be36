// Draws the code words of all n! orders as the leaves of their prefix tree.

/** @typedef {{order: number[], bits: string, cost: number}} CodeWord */

/** @param {string} one @param {string} other */
function commonPrefixLength(one, other) {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

/** The tree grows to the right by one unit for each bit, and each leaf has a row. */
class CodeTree {
  /**
   * @param {CodeWord[]} words
   * @param {string} own This run's word.
   * @param {number} needed The ceiling of log2 n!.
   */
  constructor(words, own, needed) {
    this.own = own;
    this.words = [...words].sort((a, b) => (a.bits < b.bits ? -1 : 1));
    this.longest = Math.max(1, ...words.map((word) => word.bits.length));
    /** @type {{path: Element, shared: number}[]} */
    this.branches = [];
    const rows = this.words.length;
    this.picture = svg('svg', {
      viewBox: `-1 0 ${this.longest + 2} ${rows}`, preserveAspectRatio: 'none', role: 'img',
      'aria-label': `The prefix tree of ${rows} code words`,
    }, svg('path', { class: 'code-needed', d: `M${needed} 0V${rows}` }));
    this.drawBranch(0, rows, 0, rows / 2);
    // This run's branch is drawn last, so that no other hides it.
    this.picture.append(...this.picture.querySelectorAll('.code-own'));
    this.cursor = this.picture.appendChild(svg('path', { class: 'code-cursor' }));
    this.leaves = this.words.map((word) => html('li', word.bits === own ? { class: 'code-own', 'aria-current': 'true' } : {},
      html('span', {}, word.order.join(',')), html('span', {}, String(word.bits.length)), html('span', {}, String(word.cost))));
    this.element = html('div', { class: 'card code-tree', tabindex: 0, role: 'group', 'aria-label': 'All orders' },
      html('div', { class: 'code-heading' }, html('span', {}, 'bit 0'), html('span', {}, `bit ${this.longest}`)),
      html('div', { class: 'code-heading code-columns' }, ...['order', 'bits', 'cost'].map((name) => html('span', {}, name))),
      html('div', { class: 'code-branches' }, this.picture), html('ol', { class: 'code-leaves' }, ...this.leaves));
  }

  /**
   * Draws the subtree of the words from `first` up to `end`, which leaves its parent at this depth and height.
   * @param {number} first @param {number} end @param {number} depth @param {number} from
   */
  drawBranch(first, end, depth, from) {
    const { bits } = this.words[first];
    const fork = commonPrefixLength(bits, this.words[end - 1].bits);
    const height = (first + end) / 2;
    const shared = commonPrefixLength(bits.slice(0, fork), this.own);
    const isOwn = shared === fork;
    const path = svg('path', { class: isOwn ? 'code-own' : '', d: `M${depth} ${from}V${height}H${fork}` });
    this.branches.push({ path: this.picture.appendChild(path), shared: isOwn ? Infinity : shared });
    // In a prefix-free code both sides of a fork have words. A note that was tampered with may lack one.
    const split = this.words.findIndex((word, i) => i >= first && word.bits[fork] === '1');
    if (split > first && split < end) {
      this.drawBranch(first, split, fork, height);
      this.drawBranch(split, end, fork, height);
    } else {
      this.picture.append(svg('path', { class: `code-leaf${isOwn ? ' code-own' : ''}`, d: `M${fork} ${height}h0` }));
    }
  }

  /**
   * Returns how many words begin with the first bits of this run's.
   * @param {number} read
   */
  countLeft(read) {
    return this.words.filter((word) => commonPrefixLength(word.bits, this.own) >= read).length;
  }

  /**
   * Fades the orders that the first bits of this run's word rule out.
   * @param {number} read
   */
  show(read) {
    this.cursor.setAttribute('d', `M${read} 0V${this.words.length}`);
    for (const { path, shared } of this.branches) path.classList.toggle('code-out', shared < read);
    this.leaves.forEach((leaf, i) => leaf.classList.toggle('code-out', commonPrefixLength(this.words[i].bits, this.own) < read));
  }
}

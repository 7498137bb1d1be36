// Draws each stage of a proof as a horizontal band, crossed by a vertical lifeline for each
// process.

class Lifelines {
  /** @param {Stage[]} stages @param {number | null} victim */
  constructor(stages, victim) {
    this.processes = [...new Set(stages.flatMap(({ fates }) => [...fates.keys()]))].sort((p, q) => p - q);
    this.mostActive = stages.reduce((most, { note }) => Math.max(most, countIn(note.keys.active)), 1);
    this.victim = victim;
    this.places = new Map(this.processes.map((p, place) => [p, place]));
    this.room = 0;
    this.width = 0;
    this.bandHeight = 0;
    this.pitch = 0;
    this.radius = 0;
  }

  /**
   * If the marks would shrink to specks in the room given, the chart is wider and scrolls sideways.
   * @param {number} room @param {number} bandHeight
   */
  fit(room, bandHeight) {
    const LEAST_PITCH = 11;
    const AMPLE_ROOM = 400;
    const WIDEST_SCROLLED = 720;
    this.room = Math.max(100, room);
    this.bandHeight = bandHeight;
    this.width = room >= AMPLE_ROOM ? room : Math.max(this.room, Math.min(WIDEST_SCROLLED, 16 + LEAST_PITCH * this.processes.length));
    this.pitch = Math.min(150, (this.width - 16) / Math.max(1, this.processes.length));
    this.radius = Math.max(1, Math.min(4.5, this.pitch * 0.32));
  }

  /** @param {number} p */
  x(p) { return 8 + this.pitch * (this.places.get(p) ?? 0) + Math.min(this.pitch / 2, 8); }

  heading() {
    const room = 10 + 7 * `p${this.processes[this.processes.length - 1]}`.length;
    const every = Math.ceil(room / this.pitch);
    const clearOfVictim = (/** @type {number} */ p) => this.victim === null || !this.places.has(this.victim) || Math.abs(this.x(p) - this.x(this.victim)) >= room;
    return svg('svg', { width: this.width, height: 18, 'aria-hidden': 'true' },
      ...this.processes.filter((p, place) => p === this.victim || (place % every === 0 && clearOfVictim(p) && this.x(p) + room / 2 < this.width + 6))
        .map((p) => svg('text', { x: this.x(p), y: 10, class: p === this.victim ? 'victim' : '' }, `p${p}`)));
  }

  /**
   * Maps each erased process to one that it conflicted with, preferring one that survives.
   * @param {Note} note @param {Map<number, Fate>} fates
   */
  conflictsIn({ keys }, fates) {
    const conflicts = /** @type {Map<number, number>} */ (new Map());
    const stays = (/** @type {number | undefined} */ p) => p !== undefined && fates.get(p) !== 'erased';
    /** @param {number[]} group */
    const meet = (group) => {
      const survivor = group.find(stays);
      for (const p of group.filter((q) => fates.get(q) === 'erased' && !stays(conflicts.get(q)))) {
        const other = survivor ?? group.find((q) => q !== p);
        if (other !== undefined) conflicts.set(p, other);
      }
    };
    for (const graph of objectsIn(keys.graphs)) [...listIn(graph.cliques), ...listIn(graph.edges)].map(numbersIn).forEach(meet);
    for (const pair of listIn(keys.evicted_processes).map(numbersIn)) if (pair.length === 2) conflicts.set(pair[0], pair[1]);
    return conflicts;
  }

  /**
   * Names a next event as fully as the room between two lifelines allows.
   * @param {Record<string, unknown>} next
   */
  labelOf(next) {
    const letters = Math.floor((this.pitch - 6) / 5.8);
    const cell = textIn(next.var);
    return letters < 6 ? '' : [`${textIn(next.does)} ${cell}`, cell].find((words) => words.length <= letters) ?? `…${cell.slice(1 - letters)}`;
  }

  /** @param {Stage} stage @param {Stage} [previous] */
  picture(stage, previous) { return stage.fates.size === 0 && countIn(stage.note.keys.active) > 0 ? this.funnel(stage) : this.band(stage, previous); }

  /**
   * Returns an unseen box to scroll into view when the stage is chosen. It lies on a process that
   * is rolled forward, or else on one that is stalled or erased, or else on the victim.
   * @param {Stage} stage @param {number} height
   */
  focus({ fates }, height) {
    const [p] = ['rolled', 'stalled', 'erased'].flatMap((kind) => [...fates.keys()].filter((q) => fates.get(q) === kind));
    const x = this.x(p ?? this.victim ?? 0);
    return svg('rect', { class: 'focus', x: x - 6, width: 12, height });
  }

  /** @param {Stage} stage @param {Stage} [previous] */
  band(stage, previous) {
    const { note, fates } = stage;
    const r = this.radius;
    const buffers = repeatsBuffers(stage, previous) ? { shapes: [], height: 0 } : drawBuffers(stage, this);
    const conflicts = this.conflictsIn(note, fates);
    // The marks and arcs of a stage lie below its buffers. A phase has none, so its band is free.
    const free = note.keys.note === 'phase' ? this.bandHeight - 4 : this.bandHeight / 2 - (conflicts.size > 0 ? 14 : 8);
    const above = Math.max(0, buffers.height - free);
    const middle = above + this.bandHeight / 2;
    const height = above + this.bandHeight + (stage.fence > 0 ? FENCE_HEIGHT : 0);
    const paths = /** @type {Map<string, string>} */ (new Map());
    /** @param {string} kind @param {string} d */
    const add = (kind, d) => paths.set(kind, (paths.get(kind) ?? '') + d);
    for (const [p, q] of conflicts) {
      const rise = Math.min(this.bandHeight - 6, 10 + Math.abs(this.x(p) - this.x(q)) / 4);
      add('conflict', `M${this.x(p)} ${middle}Q${(this.x(p) + this.x(q)) / 2} ${middle - rise} ${this.x(q)} ${middle}`);
    }
    const events = new Map(objectsIn(note.keys.next).map((next) => [countIn(next.process), next]));
    const tips = [];
    for (const [p, fate] of fates) {
      const x = this.x(p);
      const own = p === this.victim && fate !== 'erased' ? 'victim' : fate;
      const next = events.get(p);
      const size = fate === 'rolled' ? Math.max(3.5, r) : r; // Few are rolled forward, and they must show in a crowd.
      add(`life ${p === this.victim ? 'victim' : fate === 'stalled' ? fate : 'active'}`, `M${x} 0V${fate === 'erased' || fate === 'rolled' ? middle : height}`);
      if (fate === 'erased') {
        add('life erased fading', `M${x} ${middle}v10`);
        add('life erased faded', `M${x} ${middle + 12}v6`);
      }
      if (fate === 'rolled') add(`life running ${own}`, `M${x} ${middle}V${above + this.bandHeight - 4}m${-1.5 * size} 0h${3 * size}`);
      if (fate !== 'active' || next) add(`fate ${own}`, glyph(fate, x, middle, size));
      const label = next ? this.labelOf(next) : '';
      if (label) tips.push(svg('text', { x: x + 6, y: middle + 10, class: 'event' }, label));
      const words = FATES.find(([kind]) => kind === fate)?.[1];
      tips.push(svg('rect', { class: 'tip', x: x - Math.min(this.pitch / 2, 8), width: this.pitch, height },
        svg('title', {}, `p${p}${next ? `: ${textIn(next.does)} ${textIn(next.var)}` : ''}; ${words}`)));
    }
    const survivors = [...fates].filter(([, fate]) => fate === 'active').map(([p]) => this.x(p));
    const fence = stage.fence > 0 ? drawFence(survivors, Math.min(8, this.pitch * 0.38), this.width, height - FENCE_HEIGHT / 2) : [];
    const layers = [...paths].sort(([a], [b]) => Number(a.startsWith('fate')) - Number(b.startsWith('fate')));
    return svg('svg', { width: this.width, height, 'aria-hidden': 'true', style: `--thin: ${Math.min(1.5, this.pitch / 3)}` },
      this.focus(stage, height),
      ...layers.map(([kind, d]) => svg('path', { class: kind, d })), ...buffers.shapes, ...fence, ...(fates.size <= 64 ? tips : []));
  }

  /**
   * Draws a stage that records only counts, as a funnel whose width is their logarithm.
   * @param {Stage} stage
   */
  funnel({ note: { keys }, fence }) {
    const height = this.bandHeight + (fence > 0 ? FENCE_HEIGHT : 0);
    const middle = this.room / 2;
    const [top, bottom] = [keys.active, keys.survivors].map((count) => (middle - 8) * Math.log1p(countIn(count)) / Math.log1p(this.mostActive));
    const fates = [[keys.erased, 'erased'], [keys.rolled_forward, 'rolled forward']].filter(([count]) => countIn(count) > 0);
    return svg('svg', { class: 'funnel', width: this.room, height, 'aria-hidden': 'true' },
      svg('path', { class: 'crowd focus', d: `M${middle - top} 0h${2 * top}L${middle + bottom} ${height}h${-2 * bottom}z` }),
      ...(fence > 0 ? drawFence([middle], bottom, this.room, height - FENCE_HEIGHT / 2) : []),
      svg('text', { x: middle, y: this.bandHeight / 2 }, fates.map(([count, fate]) => `${countIn(count).toLocaleString('en')} ${fate}`).join(', ')));
  }
}

// The viewer in a real browser. Usage: node viewer_test.js ADVERSARY [FOLDER_FOR_SCREENSHOTS]
'use strict';
const assert = require('assert');
const { spawnSync } = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const { launch } = require('./browser');

const [binary, pictures] = process.argv.slice(2).map((name) => path.resolve(name));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'viewer-'));
process.chdir(scratch);

function adversary(words) {
  const { status, stderr } = spawnSync(binary, words.split(' '), { encoding: 'utf8' });
  assert([0, 1, 3].includes(status), `${words}: ${stderr}`);
}

async function open(page, name, command, scheme) {
  adversary(`${command} -o ${name}.html`);
  await page.open(`${name}.html`, scheme);
  if (pictures) await page.screenshot(path.join(pictures, `${name}.png`));
}

const tests = {
  async 'stepping, selecting and filtering'(page) {
    await open(page, 'rmr', 'construct rmr lamport-fast -n 16');
    assert.match(await page.text('#headline'), /costs 21 critical events .* against 5 alone/);
    assert.match(await page.text('#step-why'), /^Charged/);
    await page.press('Home', 'ArrowDown', 'ArrowDown');
    assert.match(await page.text('#step-title'), /^Step 3: p\d+ write B\[\d+\] := true$/);
    assert.match(await page.text('#source .current'), /2: +B\[p\] := true/);
    assert.match(await page.text('#cells'), /true.*exclusive/);
    await page.press('End');
    assert.match(await page.text('#step-title'), /rem$/);
    await page.press('Home', 'c', 'c', 'c', 'c');
    assert.match(await page.text('#step-why'), /overwrites p\d+'s write \(step 5\)/);
    await page.click('#scroller', 38 + 21 * 6.5);
    assert.match(await page.text('#step-title'), /^Step 7:/);
    await page.type('#cell-filter', 'X');
    assert.match(await page.text('#shown'), /^4 of/);
    await page.type('#process-filter', 'p15');
    assert.match(await page.text('#shown'), /^2 of/);
    await page.type('#cell-filter', 'nothing');
    assert.match(await page.text('#shown'), /^0 of/);
  },

  async 'the rounds show who is erased and who is rolled forward'(page) {
    await page.open('rmr.html');
    assert.strictEqual(await page.count('#scene .chip.rolled'), 1);
    await page.click('#rounds button:nth-of-type(4)');
    assert.match(await page.text('#step-stage'), /^Round 4/);
    assert.strictEqual(await page.count('#scene .chip.erased'), 14);
    await open(page, 'tree', 'construct rmr yang-anderson -n 16', 'dark');
    assert.strictEqual(await page.count('#scene .vertex'), 16);
    assert.strictEqual(await page.count('#scene .vertex.kept'), 8);
    assert.strictEqual(await page.count('html.dark'), 1);
    assert.strictEqual(await page.evaluate(`document.querySelector('#rounds .selected .conflict').getAttribute('d').split('Q').length - 1`), 8);
    await page.press('End');
    assert.match(await page.text('#rounds .selected'), /^Ending/);
    await open(page, 'counts', 'construct rmr cas-tree -n 1024');
    assert.match(await page.text('#rounds'), /1,024 →/);
  },

  async 'a crowd is folded, and the source shows places and shares'(page) {
    await open(page, 'crowd', 'construct rmr cas-tree -n 64');
    assert.match(await page.text('#step-title'), /^Step 128: p63 cas/);
    assert.match(await page.text('#source .current'), /^100%.*while cas.*p63/);
    assert.match(await page.text('#source'), /algorithm cas-tree.*about/s);
    const shown = async () => parseInt((await page.text('#shown')).replace(',', ''), 10);
    const folded = await shown();
    assert(folded < 100);
    await page.press('Home', 'Enter');
    assert.strictEqual(await shown(), folded + 63);
    await page.click('#fold');
    await page.click('#overview');
    assert.match(await page.text('#step-title'), /^Step 53\d:/);
  },

  async 'a figure of a report opens its witness'(page) {
    await open(page, 'report', 'report burns --effort 10000');
    assert.strictEqual(await page.count('#viewer[hidden]'), 1);
    await page.loading(() => page.click('#report td a.bad'));
    assert.match(await page.text('#headline'), /starvation/);
    assert.match(await page.text('#command'), /^adversary check burns -n 2/);
    await page.loading(() => page.click('#back a'));
    assert.match(await page.text('#report'), /Which fences/);
  },

  async 'buffers, open writes and cycles'(page) {
    await open(page, 'fences', 'construct fences splitter-chain -n 4');
    await page.press('Home', ']', 'ArrowDown');
    assert.match(await page.text('#buffers'), /Grid\[0\]\.X := 0/);
    assert.match(await page.text('#step-stage'), /^Round 1, read/);
    await open(page, 'covering', 'construct covering lamport-fast -n 16');
    await page.press('End', 'ArrowUp', 'ArrowUp');
    assert.match(await page.text('#step-why'), /overlaps p15's invoke/);
    assert.match(await page.text('#cells'), /any: p15 is writing/);
    await open(page, 'cycle', 'check burns -n 2 --property starvation', 'dark');
    assert.match(await page.text('#headline'), /starvation/);
  },

  async 'a cell of the encoding is linked to its metastep'(page) {
    await open(page, 'metasteps', 'construct metasteps lamport-fast -n 3 --order 2,0,1');
    const columns = await page.evaluate(`[0, 1, 2].map((p) => [...document.querySelectorAll('#encoding tr')].slice(1)
      .map((row) => row.children[p].textContent).filter(Boolean).map((cell) => cell + '#').join('') + '$').join('')`);
    const encoded = spawnSync(binary, 'encode lamport-fast -n 3 --order 2,0,1 --json'.split(' '));
    assert.strictEqual(columns, JSON.parse(encoded.stdout).text);
    await page.click('#encoding tr:nth-child(4) button');
    assert.match(await page.text('#order .selected'), /write X \+2/);
    assert.strictEqual(await page.count('#encoding .selected'), 3);
  },

  async 'markup in a lock and in annotations stays text'(page) {
    const markup = '</script><img src=x onerror="window.broken=1"><!--';
    fs.writeFileSync('markup.alg', `algorithm markup\nshared X: int = 0\nentry { X := 1 } # ${markup}\nexit { }\n`);
    adversary('run markup.alg -n 1 -o markup.jsonl');
    const lines = fs.readFileSync('markup.jsonl', 'utf8').replace('"made_by":"run"', `"made_by":${JSON.stringify(markup)}`).split('\n');
    lines.splice(1, 0, ...[{ note: 'round', why: markup, move: markup, active_processes: [markup, 0], next: [null, { var: markup }], graphs: [{ edges: [[1], 2], cliques: 3 }] },
      { note: 'metastep', type: markup, var: markup, after: 7 }].map((note) => JSON.stringify(note)));
    fs.writeFileSync('markup.jsonl', lines.join('\n'));
    await open(page, 'markup', 'view markup.jsonl');
    for (const id of ['#source', '#rounds', '#facts']) assert((await page.text(id)).includes(markup), id);
    assert.strictEqual(await page.count('img'), 0);
  },

  async 'a million steps open and scroll'(page) {
    await open(page, 'million', 'run yang-anderson -n 64 --passages 100 --schedule random --max-steps 1000000');
    assert((await page.count('*')) < 1000);
    await page.click('#fold');
    await page.evaluate(`document.getElementById('scroller').scrollTop = 1e9`);
    await page.settled();
    await page.click('#scroller', 100);
    assert.match(await page.text('#step-title'), /^Step 9999\d\d:/);
    await page.press('End', 'ArrowUp');
    assert.match(await page.text('#step-title'), /^Step 999999:/);
  },

  async 'the demo links its seven witnesses, and a sweep has its charts'(page) {
    await open(page, 'demo', 'demo');
    assert.strictEqual(await page.count('#witnesses a'), 7);
    await page.loading(() => page.click('#witnesses a[href="#covering"]'));
    assert.match(await page.text('#headline'), /exclusion is violated/);
    await open(page, 'sweep', 'sweep metasteps yang-anderson -n 2^2..2^6');
    assert.match(await page.text('svg'), /fit: .*divided by n log n.*log n!/s);
  },
};

(async () => {
  const page = await launch(path.join(scratch, 'profile'));
  try {
    for (const [name, test] of Object.entries(tests)) {
      try {
        await test(page);
        assert.deepStrictEqual(page.problems.splice(0), []);
        assert(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'), 'the page is too wide');
      } catch (error) {
        console.error(`FAILED: ${name}\n${error.stack}\n${page.problems.splice(0)}`);
        process.exitCode = 1;
      }
    }
  } finally {
    await page.close();
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
})();

// The counting argument and the decoder in a real browser. Usage: node counting_test.js ADVERSARY
'use strict';
const assert = require('assert');
const { execFileSync } = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const { runTests } = require('./browser');

const binary = path.resolve(process.argv[2]);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'counting-'));
process.chdir(scratch);

const adversary = (words) => execFileSync(binary, words.split(' '), { encoding: 'utf8' });
const RUN = 'yang-anderson -n 4 --order 2,0,3,1';

async function open(page, words, scheme) {
  adversary(`construct metasteps ${words} -o page.html`);
  await page.open('page.html', scheme);
}

// Opens the witness after `change` has edited its note of the order.
async function openChanged(page, change) {
  adversary(`construct metasteps ${RUN} -o w.jsonl`);
  const lines = fs.readFileSync('w.jsonl', 'utf8').split('\n');
  const at = lines.findIndex((line) => line.includes('"note":"order"'));
  const note = JSON.parse(lines[at]);
  change(note);
  lines[at] = JSON.stringify(note);
  fs.writeFileSync('w.jsonl', lines.join('\n'));
  adversary('view w.jsonl -o changed.html');
  await page.open('changed.html');
}

const tests = {
  async 'the tree has a leaf for each order, and marks this run'(page) {
    await open(page, RUN);
    const orders = await page.evaluate(`[...document.querySelectorAll('.code-leaves li')].map((leaf) => leaf.firstChild.textContent)`);
    assert.strictEqual(new Set(orders).size, 24);
    assert.strictEqual(await page.count('.code-leaf'), 24);
    assert.strictEqual(await page.text('li.code-own span'), '2,0,3,1');
    const [row] = JSON.parse(adversary('sweep metasteps yang-anderson -n 4 --all --json')).rows;
    assert((await page.text('#code-chain')).includes(`= ${row.log2_factorial} ≤ ${row.compact_max} bits`));
  },

  async 'the keys step through the decoder, and leave the execution alone'(page) {
    await open(page, RUN, 'dark');
    const execution = await page.text('#step-title');
    assert.strictEqual(await page.text('#code-tape'), JSON.parse(adversary(`encode ${RUN} --code compact --json`)).bits);
    assert.match(await page.text('#code-left'), /24 of 24$/);
    await page.click('#code-next');
    assert.match(await page.text('#code-words'), /p0 takes "try" next, so no bit/);
    await page.press('ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight');
    const used = await page.text('#code-tape .selected');
    assert.match(await page.text('#code-words'), new RegExp(`p0 is about to write C.* says ${used}:`));
    await page.press('Home', 'f');
    const out = await page.count('li.code-out');
    assert(out > 0);
    assert((await page.text('#code-left')).endsWith(` ${24 - out} of 24`));
    await page.press('ArrowLeft');
    assert.strictEqual(await page.count('li.code-out'), 0);
    await page.press('e', 'e');
    assert.match(await page.text('#code-order'), /: p2, p0$/);
    await page.press('End');
    assert.match(await page.text('#code-order'), /: p2, p0, p3, p1$/);
    assert.strictEqual(await page.count('li.code-out'), 23);
    assert.strictEqual(await page.count('.code-unread'), 0);
    assert.strictEqual(await page.text('#step-title'), execution);
  },

  async 'the section fits a phone'(page) {
    await open(page, 'yang-anderson -n 5');
    const overflows = await page.evaluate(`document.getElementById('counting').style.width = '320px',
      [...document.querySelectorAll('#counting, #counting .card')].map((part) => part.scrollWidth - part.clientWidth)`);
    assert.deepStrictEqual(overflows, [0, 0, 0]);
  },

  async 'larger runs have less, and say so'(page) {
    await open(page, 'yang-anderson -n 6');
    assert.deepStrictEqual([await page.count('.code-tree'), await page.count('.code-stepper')], [0, 1]);
    assert.match(await page.text('#code-chain'), /this page has only one order/);
    await open(page, 'bakery -n 40');
    assert.match(await page.text('#counting'), /too long to step through/);
  },

  async 'a witness without the code opens, and markup in the code stays text'(page) {
    await openChanged(page, (note) => delete note.code);
    assert.strictEqual(await page.count('#counting'), 0);
    assert(await page.count('#encoding button') > 0);
    const markup = '<img src=x>';
    await openChanged(page, ({ code }) => {
      code.steps[0] = { op: 'write', var: markup, bits: markup };
      code.words.push(code.words[0], { bits: markup }, null);
    });
    await page.click('#code-next');
    assert((await page.text('#code-words')).includes(markup));
    assert.strictEqual(await page.count('img'), 0);
  },
};

runTests(tests, scratch);

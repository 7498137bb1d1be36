// Drives headless Chromium over its debugging pipe.
'use strict';
const assert = require('assert');
const { spawn } = require('child_process');
const fs = require('fs');
const path = require('path');
const { pathToFileURL } = require('url');

async function launch(profile) {
  const flags = ['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',
    '--disable-background-networking', '--disable-component-update', '--remote-debugging-pipe',
    `--user-data-dir=${profile}`, ...(process.getuid() === 0 ? ['--no-sandbox'] : [])];
  const child = spawn(process.env.CHROMIUM ?? 'chromium', flags, { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
  const waiting = new Map();
  const problems = [];
  let count = 0;
  let sessionId;
  let pending = '';
  let onLoad = () => {};
  child.stdio[4].setEncoding('utf8').on('data', (chunk) => {
    const messages = (pending + chunk).split('\0');
    pending = messages.pop();
    for (const { id, method, params, result, error } of messages.map((text) => JSON.parse(text))) {
      if (id) waiting.get(id)(result, error);
      if (method === 'Page.loadEventFired') onLoad();
      const online = method === 'Network.requestWillBeSent' && !params.request.url.startsWith('file:');
      if (online || ['Runtime.exceptionThrown', 'Runtime.consoleAPICalled', 'Log.entryAdded'].includes(method))
        problems.push(JSON.stringify(params));
    }
  });
  const send = (method, params = {}) => new Promise((resolve, reject) => {
    waiting.set(++count, (result, error) => (error ? reject(new Error(error.message)) : resolve(result)));
    child.stdio[3].write(`${JSON.stringify({ id: count, method, params, sessionId })}\0`);
  });
  const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
  ({ sessionId } = await send('Target.attachToTarget', { targetId, flatten: true }));
  for (const domain of ['Page', 'Runtime', 'Log', 'Network']) await send(`${domain}.enable`);

  const evaluate = async (expression) => {
    const { result, exceptionDetails } = await send('Runtime.evaluate', { expression, returnByValue: true, awaitPromise: true });
    if (exceptionDetails) throw new Error(`${expression}: ${exceptionDetails.exception.description}`);
    return result.value;
  };
  const settled = () => evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
  const loading = async (action) => {
    await Promise.all([new Promise((resolve) => { onLoad = resolve; }), action()]);
    await settled();
  };
  const find = (selector) => `document.querySelector(${JSON.stringify(selector)})`;
  const page = {
    problems, evaluate, settled, loading,
    text: (selector) => evaluate(`${find(selector)}.textContent`),
    count: (selector) => evaluate(`document.querySelectorAll(${JSON.stringify(selector)}).length`),
    texts: (selector) => evaluate(`[...document.querySelectorAll(${JSON.stringify(selector)})].map((element) => element.textContent)`),
    box: (selector) => evaluate(`${find(selector)}.getBoundingClientRect().toJSON()`),
    async resize(width) {
      await send('Emulation.setDeviceMetricsOverride', { width, height: 800, deviceScaleFactor: 1, mobile: false });
      await settled();
    },
    async open(path, scheme = 'light', width = 1280) {
      await page.resize(width);
      await send('Emulation.setEmulatedMedia', { features: [{ name: 'prefers-color-scheme', value: scheme }] });
      await loading(() => send('Page.navigate', { url: pathToFileURL(path).href }));
    },
    async press(...keys) {
      for (const key of keys) await send('Input.dispatchKeyEvent', { type: 'keyDown', key, ...(key === 'Enter' ? { text: '\r', windowsVirtualKeyCode: 13 } : {}) });
    },
    // At so many pixels below the element's top, or in its middle.
    async click(selector, below) {
      const box = await evaluate(`${find(selector)}.scrollIntoView({block: 'nearest'}), ${find(selector)}.getBoundingClientRect().toJSON()`);
      for (const type of ['mousePressed', 'mouseReleased'])
        await send('Input.dispatchMouseEvent', { type, x: box.x + box.width / 2, y: box.y + (below ?? box.height / 2), button: 'left', clickCount: 1 });
    },
    async type(selector, text) {
      await page.click(selector);
      await send('Input.insertText', { text });
    },
    async screenshot(path) {
      const [width, height] = await evaluate('[innerWidth, document.documentElement.scrollHeight]');
      const clip = { x: 0, y: 0, width, height, scale: 1 };
      fs.writeFileSync(path, (await send('Page.captureScreenshot', { captureBeyondViewport: true, clip })).data, 'base64');
    },
    async close() {
      sessionId = undefined;
      await Promise.all([new Promise((resolve) => child.on('exit', resolve)), Promise.race([send('Browser.close'), true])]);
    },
  };
  return page;
}

// Runs each test in one browser, and then removes the scratch folder.
async function runTests(tests, scratch) {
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
}

module.exports = { launch, runTests };

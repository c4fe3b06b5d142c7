// Measures the built page in Chromium, and prints one line of JSON a measure. `go run ./build bench` runs it with:
//   BENCH_TRACE   an oracle-general file; by default 5 million generated requests
//   BENCH_SIZE    the cache's size in bytes; by default a tenth of the unique bytes
//   BENCH_PEER    the words, in JSON, of a command that replays that file with LRU; by default none
//   BENCH_ROUNDS  the number of rounds, of which the median counts; by default 5
//   BENCH_LINES   the length of the log that is loaded while long tasks are counted; by default a million
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { hitpoint } from '../../testkit/command.js';
import { root } from '../../testkit/paths.js';
import { serveSite } from '../../testkit/site.js';

const { BENCH_TRACE, BENCH_SIZE, BENCH_PEER, BENCH_ROUNDS = 5, BENCH_LINES = 1e6, CHROMIUM } = process.env;
const rounds = Array.from({ length: Number(BENCH_ROUNDS) }, (_, round) => round);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function print(measure, ours, { peer = null, ratio = null, target = '', met = null, unit = 'ms' }) {
  console.log(JSON.stringify({ measure, ours, peer, unit, ratio, target, met }));
}

/** Runs in the page. Notes its long tasks, the time of each replay, and that from a choice of files to the result. */
function instrument() {
  const seen = { tasks: [], replays: [] };
  globalThis.seen = seen;
  new PerformanceObserver((list) => seen.tasks.push(...list.getEntries().map((task) => task.duration))).observe({
    type: 'longtask',
  });
  globalThis.Worker = class extends Worker {
    constructor(url) {
      super(url);
      this.addEventListener('message', ({ data }) => {
        const result = JSON.parse(data).Cell?.Result;
        if (result) seen.replays.push({ hits: result.hits, ms: performance.now() - this.sent });
      });
    }

    postMessage(message) {
      this.sent = performance.now();
      super.postMessage(message);
    }
  };
  const chosen = () => {
    const start = performance.now();
    new MutationObserver(() => {
      if (document.querySelector('[value=json]:enabled')) seen.result ??= performance.now() - start;
    }).observe(document.body, { subtree: true, attributeFilter: ['disabled'] });
  };
  addEventListener('change', chosen, { capture: true, once: true });
}

/** Visits the page with an empty profile, lets it come to rest, chooses a file, and waits for the result. */
async function visit(link, file, then = () => {}) {
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.addInitScript(instrument);
  await page.goto(`${site.url}#${link}`);
  const until = (condition) => page.waitForFunction(condition, null, { timeout: 600_000, polling: 250 });
  await until(() => navigator.serviceWorker.controller?.state === 'activated');
  await page.waitForTimeout(1000);
  await page.evaluate(() => seen.tasks.splice(0));
  await page.getByLabel('Trace').setInputFiles(file);
  await until(() => seen.result || document.querySelector('.error:not([hidden])'));
  await page.waitForTimeout(300);
  const measured = await page.evaluate(() => seen);
  assert.ok(measured.result, await page.locator('#messages').textContent());
  await then(page, until);
  await context.close();
  return measured;
}

async function fileToResult(trace, size) {
  const [ours, theirs] = [[], []];
  for (const _ of rounds) {
    ours.push((await visit(`policy=lru&size=${size}`, trace)).result);
    if (!BENCH_PEER) continue;
    const [[program, ...args], start] = [JSON.parse(BENCH_PEER), performance.now()];
    execFileSync(program, args, { cwd: scratch, stdio: 'ignore' });
    theirs.push(performance.now() - start);
  }
  const ratio = median(theirs) / median(ours);
  const judged = { peer: median(theirs), ratio, target: 'at least 1.5× as fast', met: ratio >= 1.5 };
  print('The page, from choosing the file to the result, lru', median(ours), BENCH_PEER ? judged : {});
}

async function replayAgainstNative(trace, size) {
  const program = join(scratch, 'native');
  execFileSync('go', ['build', '-o', program, './ui/bench/native'], { cwd: root });
  const native = spawn(program, [trace], { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface(native.stdout)[Symbol.asyncIterator]();
  const replayNatively = async (policy, capacity) => {
    native.stdin.write(`${policy} ${capacity}\n`);
    return (await answers.next()).value.split(' ').map(Number);
  };
  try {
    await replayNatively('lru', size);
    await visit(`policy=lru&size=${size}`, trace, async (page, until) => {
      for (const policy of ['lru', 'sieve', 's3fifo', 'gdsf']) {
        const [ours, theirs] = [[], []];
        // The page runs no cell twice, so each round's cache is a byte larger.
        for (const capacity of rounds.map((round) => size + round + 1)) {
          await page.evaluate((link) => {
            seen.replays = [];
            location.hash = link;
          }, `trace=file&policy=${policy}&size=${capacity}`);
          await until(() => seen.replays.length > 0);
          const [replay] = await page.evaluate(() => seen.replays);
          const [hits, ms] = await replayNatively(policy, capacity);
          assert.equal(replay.hits, hits);
          ours.push(replay.ms);
          theirs.push(ms);
        }
        const ratio = median(ours) / median(theirs);
        const judged = { peer: median(theirs), ratio, target: 'at most 1.8× the time', met: ratio <= 1.8 };
        print(`Replay in WebAssembly against native Go, ${policy}`, median(ours), judged);
      }
    });
  } finally {
    native.stdin.end();
  }
}

async function longTasks() {
  const [log, lines] = [join(scratch, 'access.log'), Number(BENCH_LINES)];
  const requests = hitpoint('generate', 'zipf', `--requests=${lines}`, '--objects=100000', '--clients=1000').split(
    '\n',
  );
  const header = requests[0].split(',');
  const [time, client, url, size] = ['time', 'client', 'url', 'size'].map((name) => header.indexOf(name));
  for (let start = 1; start <= lines; start += 1e5) {
    const text = requests.slice(start, Math.min(start + 1e5, lines + 1)).map((row) => {
      const cells = row.split(',');
      const [, day, month, year, clock] = new Date(cells[time] * 1000).toUTCString().split(' ');
      return `${cells[client]} - - [${day}/${month}/${year}:${clock} +0000] "GET /files/${cells[url]} HTTP/1.1" 200 ${cells[size]}\n`;
    });
    appendFileSync(log, text.join(''));
  }
  const { tasks, result } = await visit('', log);
  const [name, longest] = [`a log of ${lines.toLocaleString('en')} lines`, Math.max(0, ...tasks)];
  print(`Reading ${name} and running the opening 5 policies at 8 sizes`, result, {});
  print('Tasks of the window over 50 ms meanwhile', tasks.length, { unit: 'tasks' });
  print('The longest of them', longest, { target: 'at most 200 ms', met: longest <= 200 });
}

const scratch = mkdtempSync(join(tmpdir(), 'hitpoint-page-bench-'));
const site = await serveSite();
const browser = await chromium.launch({ executablePath: CHROMIUM });
try {
  const trace = BENCH_TRACE ?? join(scratch, 'zipf.bin');
  if (!BENCH_TRACE) {
    hitpoint('generate', 'zipf', '--requests=5000000', '--objects=500000', '--output=oracle-general', '-o', trace);
  }
  const tenth = () =>
    JSON.parse(hitpoint('sim', trace, '--policy=lru', '--size=10%', '--output=json')).results[0].capacity;
  const size = Number(BENCH_SIZE ?? tenth());
  await fileToResult(trace, size);
  await replayAgainstNative(trace, size);
  await longTasks();
} finally {
  await browser.close();
  await site.close();
  rmSync(scratch, { recursive: true });
}

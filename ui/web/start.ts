// Starts the page's Go program, and lends it the few things that only JavaScript can do.
import { Idiomorph } from 'idiomorph';
import { droppedFiles } from './drop.ts';

function patch(region: Element, html: string) {
  Idiomorph.morph(region, html, {
    morphStyle: 'innerHTML',
    callbacks: {
      // A chart draws its own children.
      beforeNodeMorphed(old: Node, next: Node) {
        if (!(old instanceof Element && next instanceof Element) || old.localName !== 'hitpoint-chart') return true;
        old.setAttribute('data-spec', next.getAttribute('data-spec') ?? '');
        return false;
      },
      // What the visitor is typing, or has unfolded, is theirs.
      beforeAttributeUpdated(name: string, element: Element, change: string) {
        const typing = name === 'value' && element === document.activeElement && element.matches('[type=text]');
        return !typing && !(name === 'open' && change === 'remove');
      },
    },
  });
}

async function compile() {
  const response = await fetch(WASM_URL);
  if (!response.ok) throw new Error(`${WASM_URL} answered ${response.status}`);
  // Streaming compilation insists on the right type, which not every host gives.
  if (response.headers.get('content-type') === 'application/wasm') return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

function fail(message: string) {
  const fatal = document.getElementById('fatal');
  if (fatal) Object.assign(fatal, { hidden: false, textContent: message });
  document.getElementById('app')?.setAttribute('hidden', '');
}

async function start() {
  const module = await compile();
  const spawn = () => {
    const worker = new Worker(ENGINE_URL);
    worker.postMessage(module);
    return worker;
  };
  // Working offline is a bonus: where the browser refuses a Service Worker, the page carries on without.
  const keepOffline = () => navigator.serviceWorker?.register('sw.js').catch(() => {});
  Object.assign(globalThis, { hitpointGlue: { patch, spawn, droppedFiles, keepOffline } });
  const go = new Go();
  await go.run(await WebAssembly.instantiate(module, go.importObject));
  fail('The page has stopped after an error. Reload it: your settings are in the address.');
}

if (typeof WebAssembly === 'undefined') {
  fail(
    'The simulator needs WebAssembly, which this browser lacks or has turned off. ' +
      'Try a current Chrome or Firefox, or use the hitpoint command.',
  );
} else {
  start().catch((error) => fail(`The simulator could not start: ${error.message}. Reload the page to try again.`));
}

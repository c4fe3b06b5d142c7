// Starts the page's Go program, and lends it the few things that only JavaScript can do.
import { Idiomorph } from 'idiomorph';
import { askForRecording, onFiles } from './files.ts';
import { compiled, prepareForFiles, spawn } from './workers.ts';

/** The field whose text Go has not been told of yet. */
let typing: EventTarget | null = null;
for (const type of ['input', 'change', 'focusout']) {
  const note = ({ target }: Event) => {
    typing = type === 'input' && (target as Element).matches('[type=text]') ? target : null;
  };
  addEventListener(type, note, { capture: true });
}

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
      beforeAttributeUpdated: (name: string, element: Element, change: string) =>
        !(name === 'value' && element === typing) && !(name === 'open' && change === 'remove'),
    },
  });
}

/** Resolves to whether the browser allowed it. Without HTTPS there is no clipboard at all. */
async function copy(text: string) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

function save(name: string, content: Blob | string) {
  const href = typeof content === 'string' ? content : URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Chromium's own downloads go past the Service Worker, and so would fail offline.
addEventListener('click', async (event) => {
  const link = (event.target as Element).closest<HTMLAnchorElement>('a[download]');
  if (!link) return;
  event.preventDefault();
  const response = await fetch(link.href).catch(() => null);
  // Where that fails too, the browser is left to say why.
  save(link.download, response?.ok ? await response.blob() : link.href);
});

function fail(message: string) {
  const fatal = document.getElementById('fatal');
  if (fatal) Object.assign(fatal, { hidden: false, textContent: message });
  document.getElementById('app')?.setAttribute('hidden', '');
}

/** Fetches what the first chart does not need. What fails is tried again when it is needed. */
async function fetchTheRest() {
  await prepareForFiles().catch(() => {});
  // Working offline is a bonus: where the browser refuses a Service Worker, the page carries on without.
  await navigator.serviceWorker?.register('sw.js').catch(() => {});
}

async function start() {
  const module = await compiled(PAGE_URL);
  Object.assign(globalThis, { hitpointGlue: { patch, spawn, copy, save, onFiles, askForRecording, fetchTheRest } });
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

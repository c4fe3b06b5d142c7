// The ways in which files reach the page: its two inputs, a drop, and the example app's recording.
// They listen before Go has started, so that a quick visitor loses nothing.

/** A file, with its path inside the folder that was chosen. */
type Chosen = { file: File; path: string };

/** Takes a choice of files, or the reason why they could not be listed. */
type Listener = (chosen: Chosen[] | string) => void;

let early: Chosen[] | string | undefined;
let listener: Listener = (chosen) => {
  early = chosen;
};

export function onFiles(listen: Listener) {
  listener = listen;
  if (early) listen(early);
}

for (const input of document.querySelectorAll<HTMLInputElement>('input[type=file]')) {
  const take = () => {
    const files = [...(input.files ?? [])];
    // An empty input reports the same file again, after it has been put right.
    input.value = '';
    if (files.length > 0) listener(files.map((file) => ({ file, path: file.webkitRelativePath || file.name })));
  };
  input.addEventListener('change', take);
  take();
}

for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    const over = type === 'dragover' || (type === 'dragleave' && event.relatedTarget !== null);
    document.body.classList.toggle('dragging', over);
    if (type === 'drop') dropped(event.dataTransfer).then(listener, (error) => listener(error.message));
  });
}

/** Asks the window that opened this one for its recording. Returns false if there is none. */
export function askForRecording() {
  if (!opener) return false;
  addEventListener('message', ({ source, origin, data }) => {
    if (source !== opener || origin !== location.origin) return;
    if (data?.hitpoint !== 'recording' || !(data.file instanceof Blob)) return;
    listener([{ file: data.file, path: data.file.name ?? 'recording.jsonl' }]);
  });
  opener.postMessage({ hitpoint: 'ready' }, location.origin);
  return true;
}

/** Lists the files of a drop, with those inside its folders. It must be called during the event. */
async function dropped(transfer: DataTransfer): Promise<Chosen[]> {
  const items = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return walk(entry);
    return file ? [{ file, path: file.name }] : [];
  });
  return (await Promise.all(items)).flat();
}

async function walk(entry: FileSystemEntry): Promise<Chosen[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Chosen[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(walk))));
  }
}

// What build/page.go supplies.

/** Go's own wasm_exec.js. */
declare class Go {
  importObject: WebAssembly.Imports;
  /** Resolves when the program exits. */
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Addresses relative to the page. */
declare const PAGE_URL: string;
declare const READER_URL: string;
declare const ENGINE_URL: string;

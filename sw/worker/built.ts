// What build/library.go writes into the script.

export interface CatalogueEntry {
  names: string[];
  clairvoyant?: boolean;
  params?: Param[];
}

export interface Param {
  name: string;
  kind: 'integer' | 'number' | 'choice' | 'duration';
  min: number;
  max: number;
  choices?: string[];
}

declare const BUILT: { catalogue: CatalogueEntry[]; wasmHash: string };

/** The hash makes a new core a new script, which is all that a browser updates for. */
export const { catalogue, wasmHash } = BUILT;

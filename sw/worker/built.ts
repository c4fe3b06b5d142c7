// What build/library.go writes into the script.

/** A parameter's choices, or its kind and range. A duration's range is in seconds. */
export type Param = [choices: string[]] | [kind: 'integer' | 'number' | 'duration', min: number, max: number];

/** Each policy's parameters, or null for one that needs to know the future. */
type Catalogue = Record<string, Record<string, Param> | null>;

declare const BUILT: { catalogue: Catalogue; wasmHash: string };

/** The hash makes a new core a new script, which is all that a browser updates for. */
export const { catalogue, wasmHash } = BUILT;

// What a page and its worker say to each other.

/** The state of a cache, and its counts since it was last cleared. */
export interface Stats {
  policy: string;
  budget: number;
  /** The budget in force. It is lower than `budget` after the browser has refused a write. */
  workingBudget: number;
  overhead: number;
  /** What the entries are charged: their decoded bodies, plus `overhead` each. */
  bytes: number;
  entries: number;
  /** Requests for an entry that was resident, even if it then had to be revalidated. */
  hits: number;
  misses: number;
  /** The hits that went to the network all the same. */
  revalidations: number;
  /** `null` until there has been a request. */
  hitRatio: number | null;
  byteHitRatio: number | null;
  requestedBytes: number;
  hitBytes: number;
  evictions: number;
  evictionRuns: number;
  prefetchedBytes: number;
  usedPrefetchBytes: number;
  /** How often the index and Cache Storage were found to differ over an entry. */
  repairs: number;
  /** How many responses were not stored, by reason. */
  notStored: Partial<Record<Reason, number>>;
  /** The precached files, which are outside the budget. */
  pinned: { entries: number; bytes: number };
  core: 'ready' | 'loading' | 'failed';
  /** Why the core has failed, or why storage is not working. */
  error: string | null;
}

/** A kind of response that is stored only if its route allows it. */
export type Sensitive = 'authorization' | 'vary-cookie' | 'private' | 'no-store';

/** Why a response was not stored. */
export type Reason =
  | Sensitive
  | 'status'
  | 'partial'
  | 'redirected'
  | 'vary-star'
  | 'opaque'
  | 'endless'
  | 'broken'
  | 'too-large'
  | 'refused'
  | 'busy'
  | 'quota'
  | 'write-failed';

/** One resident of the cache. */
export interface Entry {
  url: string;
  /** Tells apart the entries of one URL. It is empty for a response that does not vary. */
  variant: string;
  /** The decoded body's bytes. */
  size: number;
  host: string;
  type: 'html' | 'image' | 'audio' | 'video' | 'application' | 'other';
  /** Requests since it was stored, the first included. */
  uses: number;
  /** Hit points, or `null` under a policy that has none. */
  hp: number | null;
}

/** The hosts that the `hp` policy has seen, by UTC day. */
export interface Hosts {
  today: string[];
  yesterday: string[];
  week: string[];
  month: string[];
}

export interface ExportOptions {
  /** Keep URLs and host names. By default they are replaced with numbers. */
  urls?: boolean;
}

/** What a page can ask of its worker. */
export interface Commands {
  claim(): Promise<void>;
  takeOver(): Promise<void>;
  retire(): Promise<void>;
  settled(): Promise<void>;
  stats(): Promise<Stats>;
  entries(): Promise<Entry[]>;
  hosts(): Promise<Hosts>;
  clear(): Promise<void>;
  exportTrace(options?: ExportOptions): Promise<Blob>;
  remove(): Promise<void>;
}

/** A command as it is posted, with a port for the Reply. */
export interface Command {
  hitpoint: keyof Commands;
  options?: ExportOptions;
}

export type Reply = { value: unknown } | { error: string };

/** What a worker tells its pages unasked. */
export interface Notice {
  hitpoint: 'refreshed';
  url: string;
}

/** Names the BroadcastChannel on which a worker says why it cannot start. Browsers do not pass that on. */
export const faultChannel = (scriptURL: string): string => `hitpoint-fault ${scriptURL}`;

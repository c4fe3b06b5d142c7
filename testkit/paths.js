import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from '@playwright/test';

export const root = resolve(import.meta.dirname, '..');
export const dist = join(root, 'dist');

/** Returns the path of a real trace, and skips the running test where there are none. */
export function realTrace(name) {
  const folder = resolve(root, process.env.HITPOINT_TRACES || '../shared/traces');
  test.skip(!existsSync(folder), 'no real traces: set HITPOINT_TRACES to their folder (see docs/traces.md)');
  return join(folder, name);
}

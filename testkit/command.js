import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from './paths.js';

/** Runs the command that `go run ./build test` built, and returns its standard output. */
export function hitpoint(...args) {
  return execFileSync(join(root, '.generated', 'hitpoint'), args, {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 1 << 30,
  });
}

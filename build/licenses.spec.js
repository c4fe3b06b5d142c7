import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { dist } from '../testkit/paths.js';

const worksIn = (name) => readFileSync(join(dist, name), 'utf8').match(/^.+(?=\n=+\n)/gm);

test('the site and the library carry the licences of what they bundle', () => {
  const library = ['Hitpoint', 'Go', 'http-cache-semantics', 'idb'];
  expect(worksIn('lib/hitpoint-licenses.txt')).toEqual(library);
  const page = ['@fontsource-variable/inter', '@observablehq/plot', 'd3-scale', 'idiomorph', 'maragu.dev/gomponents'];
  expect(worksIn('licenses.txt')).toEqual(expect.arrayContaining([...library, ...page]));
});

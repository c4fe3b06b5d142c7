// The worker's ES module.
export type { BudgetOptions, Matcher, Options, PrecacheEntry, RouteOptions, Strategy } from './options.ts';
export { remove } from './removal.ts';
export { serve } from './serve.ts';

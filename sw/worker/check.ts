// Checks of single options. Each returns the value as the worker uses it, or throws an error that names the option.
import { catalogue, type Param } from './built.ts';
import { withoutFragment } from './platform.ts';

export function fail(name: string, problem: string): never {
  throw new TypeError(`hitpoint: ${name} ${problem}`);
}

export function need(ok: unknown, name: string, wanted: string, value: unknown): asserts ok {
  if (ok) return;
  const shown = typeof value === 'string' || value?.constructor === Object ? JSON.stringify(value) : String(value);
  fail(name, `must be ${wanted}, not ${Array.isArray(value) ? 'an array' : shown}`);
}

/** Refuses anything but an object with known keys, so that a misspelt option is not ignored. */
export function object(name: string, value: unknown, keys: string): void {
  need(value && typeof value === 'object' && !Array.isArray(value), name, 'an object', value);
  const known = keys.split(' ');
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown) fail(name, `has the unknown option "${unknown}"; it takes ${known.join(', ')}`);
}

export function list<In, Out>(name: string, value: In[] = [], item: (name: string, value: In) => Out): Out[] {
  need(Array.isArray(value), name, 'an array', value);
  return value.map((element, i) => item(`${name}[${i}]`, element));
}

export function oneOf<T extends string>(name: string, value: T, choices: readonly T[]): T {
  need(choices.includes(value), name, `one of ${choices.join(', ')}`, value);
  return value;
}

export function flag(name: string, value = false): boolean {
  need(typeof value === 'boolean', name, 'true or false', value);
  return value;
}

/** Returns milliseconds. */
export function seconds(name: string, value: number): number {
  need(typeof value === 'number' && value >= 0, name, 'a number of seconds', value);
  return value * 1000;
}

export function url(name: string, value: string | URL): string {
  let parsed: URL | undefined;
  try {
    if (value && (typeof value === 'string' || value instanceof URL)) parsed = new URL(value, location.href);
  } catch {
    // Reported below.
  }
  need(parsed, name, 'a URL', value);
  return withoutFragment(parsed.href);
}

/** Reads a size as the simulator does. */
export function bytes(name: string, value: number | string, least: number, most = 2 ** 50): number {
  let size = value;
  const [, amount, prefix = '', binary] = /^\s*(\d+\.?\d*|\.\d+)\s*(?:([kmgt])(i?)b|b?)\s*$/i.exec(String(value)) ?? [];
  if (typeof value === 'string' && amount) {
    const unit = (binary ? 1024 : 1000) ** ' kmgt'.indexOf(prefix.toLowerCase());
    // The nudge keeps 4.35KB, which is 4349.999… in binary, at 4350.
    size = prefix ? Math.floor(Number(amount) * unit * (1 + 2 ** -51)) : Number(amount);
  }
  const ok = typeof size === 'number' && Number.isInteger(size) && size >= least && size <= most;
  need(ok, name, `a size such as 4096, "64KiB" or "50MB", from ${least} to ${most} bytes`, value);
  return size as number;
}

/** Checks a policy string against the catalogue, so that a wrong one fails before the core has loaded. */
export function policy(text: string): string {
  need(typeof text === 'string', 'policy', 'a string such as "hp:evict=10"', text);
  const problem = (cause: string) => fail('policy', `${JSON.stringify(text)}: ${cause}`);
  const [name = '', ...settings] = text.split(':').map((part) => part.trim());
  if (!Object.hasOwn(catalogue, name)) {
    problem(
      `unknown policy; the policies are ${Object.keys(catalogue)
        .filter((known) => catalogue[known])
        .join(', ')}`,
    );
  }
  const params = catalogue[name] ?? problem('it needs to know the future, so it runs only in the simulator');
  const keys = Object.keys(params);
  const given = new Set<string>();
  for (const setting of settings) {
    const [key = '', value = ''] = setting.split(/\s*=\s*(.*)/s);
    if (!keys.includes(key)) problem(`unknown parameter "${key}"; ${name} takes ${keys.join(', ') || 'none'}`);
    if (given.has(key)) problem(`${key} is given twice`);
    given.add(key);
    parameter(`policy ${JSON.stringify(text)}: ${key}`, value, params[key] as Param);
  }
  return text.replace(/\s/g, ' ');
}

function parameter(name: string, text: string, param: Param): void {
  if (param.length === 1) {
    oneOf(name, text, param[0]);
    return;
  }
  const [kind, min, max] = param;
  const [, amount, unit] = /^(\d+\.?\d*|\.\d+)([smhd])?$/.exec(text) ?? [];
  const value = Number(amount) * ({ m: 60, h: 3600, d: 86400 }[unit as string] ?? 1);
  const wellFormed = (kind === 'duration') === !!unit && (kind !== 'integer' || Number.isInteger(value));
  const wanted = { integer: 'a whole number', number: 'a number', duration: 'a time such as 90s or 2h, in seconds' }[
    kind
  ];
  need(wellFormed && value >= min && value <= max, name, `${wanted} from ${min} to ${max}`, text);
}

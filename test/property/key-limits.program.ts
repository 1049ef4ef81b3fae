import { getHeapStatistics } from 'node:v8';
import { cached, createCache, keyId } from 'react-keyed-cache/core';

function repeat(times: number, wrap: (inner: unknown) => unknown): unknown {
  let part: unknown = 1;
  for (let level = 0; level < times; level++) part = wrap(part);
  return part;
}

function loop<Part>(part: Part, close: (part: Part) => unknown): Part {
  close(part);
  return part;
}

const numbers = (length: number) => Array.from({ length }, (_, index) => index);
const long = 'x'.repeat(10_000);
const endless = (): object => ({ toJSON: endless });
const branching = (): object => ({
  get left() {
    return branching();
  },
  get right() {
    return branching();
  },
});

/** Keys that are cheap to make, though most would fill any memory if written out. */
const keys = {
  'nesting of 33': () => ['key', repeat(33, (inner) => [inner])],
  'nesting of 100,000': () => ['key', repeat(100_000, (inner) => ({ inner }))],
  'a cycle through an array': () => ['key', loop([] as unknown[], (list) => list.push(list, list))],
  'a cycle through a Map': () => ['key', loop(new Map(), (map) => map.set(map, map))],
  'a cycle through a Set': () => ['key', loop(new Set(), (set) => set.add(set))],
  'an endless toJSON': () => ['key', endless()],
  'endless getters': () => ['key', branching()],
  '100,001 parts': () => numbers(100_001),
  '100,001 values in a Set': () => ['key', new Set(numbers(100_001))],
  '100,001 properties': () => ['key', { ...numbers(100_001) }],
  'four billion holes in a part': () => ['key', new Array(2 ** 32 - 1)],
  'four billion holes as the key': () => new Array(2 ** 32 - 1),
  'a billion values in shared arrays': () => ['key', repeat(30, (inner) => [inner, inner])],
  'a billion values in shared objects': () => ['key', repeat(30, (a) => ({ a, b: a }))],
  'a billion values in shared Maps': () => [
    'key',
    repeat(
      15,
      (a) =>
        new Map([
          [a, a],
          [[a], a],
        ]),
    ),
  ],
  'a typed array of 50 million bytes': () => ['key', new Uint8Array(50_000_000)],
  'a long string, more than 100,000 times': () => ['key', Array(100_001).fill('x'.repeat(100_000))],
  'a string of 100 million characters': () => ['key', 'x'.repeat(100_000_000)],
  'a string of 10 kB, 90,000 times': () => ['key', Array(90_000).fill(long)],
  'a string of 10 kB, as 90,000 parts': () => Array(90_000).fill(long),
  'a long property name, 40,000 times': () => ['key', Array(40_000).fill({ [long]: 1 })],
  'a long URL, 90,000 times': () => [
    'key',
    Array(90_000).fill(new URL(`https://example.com/${long}`)),
  ],
  'a long BigInt, 90,000 times': () => ['key', Array(90_000).fill(1n << 40_000n)],
} satisfies Record<string, () => unknown[]>;

const cache = createCache();
const load = () => 1;
const calls: Record<string, (key: unknown[]) => unknown> = {
  get: (key) => cache.get(key),
  set: (key) => cache.set(key, 1),
  fetch: (key) => cache.fetch(key, load),
  watch: (key) => cache.watch(key, load),
  invalidate: (key) => cache.invalidate(key),
  remove: (key) => cache.remove({ key, exact: true }),
  entries: (key) => cache.entries(key),
  keyId: (key) => keyId(key),
  cached: (key) =>
    cache.fetch(
      cached('name', (_: unknown) => 1),
      [key],
    ),
};

/** What the program prints. */
export interface LimitsReport {
  heapLimit: number;
  /** By key and then by call: the error, or `accepted`. */
  outcomes: Record<string, Record<string, string>>;
  entries: number;
  /** What is read back from a key just inside each limit. */
  inside: unknown[];
}

async function attempt(call: () => unknown): Promise<string> {
  try {
    await call();
    return 'accepted';
  } catch (error) {
    return String(error);
  }
}

async function main(): Promise<LimitsReport> {
  const outcomes: LimitsReport['outcomes'] = {};
  for (const [name, make] of Object.entries(keys)) {
    const key = make();
    outcomes[name] = {};
    for (const [method, call] of Object.entries(calls)) {
      outcomes[name][method] = await attempt(() => call(key));
    }
  }
  const { entries } = cache.stats();
  const inside = [[repeat(32, (inner) => [inner])], [numbers(99_999)], numbers(100_000)].map(
    (key, index) => {
      cache.set(key, index);
      return cache.get(key);
    },
  );
  return { heapLimit: getHeapStatistics().heap_size_limit, outcomes, entries, inside };
}

void main().then((report) => console.log(JSON.stringify(report)));

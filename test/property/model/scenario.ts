import fc from 'fast-check';

/** Items below this id are read by key, two to a group. The rest are read by the private form. */
export const SHARED_ITEMS = 4;
export const ALL_ITEMS = 6;
/** How many boundaries the page has. */
export const SLOTS = 4;

type ValueOf<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;

const oneOf = <const Values extends unknown[]>(...values: Values) =>
  fc.constantFrom<Values[number]>(...values);
const record = <Shape>(shape: { [Name in keyof Shape]: fc.Arbitrary<Shape[Name]> }) =>
  fc.record(shape, { noNullPrototype: true });

const id = fc.nat(SHARED_ITEMS - 1);
const slot = fc.nat(SLOTS - 1);
/** Picks among whatever is open when the step runs. */
const pick = fc.nat(7);

const read = fc.oneof(
  { weight: 3, arbitrary: record({ form: oneOf('keyed', 'cached', 'state', 'all'), id }) },
  {
    weight: 1,
    arbitrary: record({
      form: oneOf('private', 'privateState'),
      id: fc.integer({ min: SHARED_ITEMS, max: ALL_ITEMS - 1 }),
    }),
  },
);

function step<const Type extends string, Shape>(
  weight: number,
  type: Type,
  shape: { [Name in keyof Shape]: fc.Arbitrary<Shape[Name]> },
) {
  const arbitrary = record({ type: fc.constant(type), ...shape } as never);
  return { weight, arbitrary: arbitrary as fc.Arbitrary<{ type: Type } & Shape> };
}

const action = fc.oneof(
  step(14, 'mount', {
    slot,
    reads: fc.array(read, { minLength: 1, maxLength: 2 }),
    inTransition: fc.boolean(),
  }),
  step(4, 'unmount', { slot }),
  step(3, 'toggleHidden', { slot }),
  step(2, 'resetBoundaries', {}),
  step(24, 'answer', { pick }),
  step(4, 'fail', { pick }),
  step(4, 'set', { id }),
  step(1, 'get', { id }),
  step(3, 'fetch', { id }),
  step(1, 'prefetch', { id }),
  step(1, 'toggleWatch', { id }),
  step(9, 'invalidate', { id, by: oneOf('key', 'prefix', 'predicate', 'tag', 'all') }),
  step(3, 'invalidateFromHook', { pick }),
  step(2, 'remove', { id, by: oneOf('key', 'prefix', 'predicate') }),
  step(1, 'cancel', { id, by: oneOf('key', 'prefix', 'all') }),
  step(1, 'clear', {}),
  step(5, 'write', { id }),
  step(3, 'applyWrite', { pick }),
  step(4, 'acceptWrite', { pick }),
  step(2, 'refuseWrite', { pick }),
  step(1, 'focus', {}),
  step(7, 'wait', { milliseconds: oneOf(1, 20, 350, 350, 1100, 6000, 31_000) }),
  step(2, 'goQuiet', {}),
);

/** How far the page gets before the next step. */
const then = oneOf('rest', 'rest', 'rest', 'slice', 'microtasks', 'sameTick');

const setup = record({
  ttl: oneOf(Infinity, Infinity, 5000, 0),
  staleFor: oneOf(Infinity, Infinity, 0),
  gcTime: oneOf(300_000, 1000, 0),
  maxEntries: oneOf(10_000, 2, 0),
  retry: oneOf(0, 0, 1),
  isStrict: fc.boolean(),
  /** A render of 6 ms makes React yield after each reader. */
  renderTime: oneOf(0, 6),
  /** Whether the page is left while loads are still in flight. */
  endsAbruptly: oneOf(false, false, false, true),
});

/** A store's options, and up to 100 things that then happen. */
export const scenarios = record({
  setup,
  steps: fc.array(fc.tuple(action, then), { maxLength: 100, size: 'max' }),
});

export type Read = ValueOf<typeof read>;
export type Action = ValueOf<typeof action>;
export type Setup = ValueOf<typeof setup>;
export type Scenario = ValueOf<typeof scenarios>;

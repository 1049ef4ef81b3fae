import { createStage, heapSize, time, type Stage } from './stage';
import { GROUP_SIZE, type CreateSubject, type Item, type Setup, type Subject } from './subject';

/** Figures by name: milliseconds, or bytes for the heap. */
export type Figures = Record<string, number>;

/** `scale` multiplies the numbers of entries and readers. */
type Scenario = (create: CreateSubject, scale: number) => Promise<Figures>;

const ENTRIES = 20_000;
const READERS = 5_000;
const MIN_RERENDERS = 5;
const MIN_RERENDER_TIME = 200;

const textOf = ({ id, version }: Item): string => `${id}:${version}`;

async function withSubject(
  subject: Subject,
  run: (subject: Subject) => Promise<Figures>,
): Promise<Figures> {
  try {
    return await run(subject);
  } finally {
    subject.dispose();
  }
}

function itemStage(subject: Subject, count: number, idAt: (index: number) => number): Stage {
  return createStage(subject, count, function useText(index) {
    return textOf(subject.useItem(idAt(index)));
  });
}

/** The mean over long enough to hold several collections, or their number would decide the time. */
async function timeRerender(stage: Stage): Promise<number> {
  // The first also makes React's second copy of each fiber.
  stage.render();
  let count = 0;
  const total = await time(() => {
    const stopAt = performance.now() + MIN_RERENDER_TIME;
    for (; count < MIN_RERENDERS || performance.now() < stopAt; count++) stage.render();
  });
  return total / count;
}

/** Fills a store, then mounts, re-renders, writes and unmounts its readers. */
function lifecycle(setup: Setup): Scenario {
  return (create, scale) =>
    withSubject(create(setup), async (subject) => {
      const [entries, readers] = [ENTRIES * scale, READERS * scale];
      const stage = itemStage(subject, readers, (index) => index);

      const fill = await time(() => subject.write(entries, 1));

      const mount = await time(stage.render);
      stage.check((id) => `${id}:1`);

      const rerender = await timeRerender(stage);
      stage.check((id) => `${id}:1`);
      const write = await time(() => subject.write(readers, 2));
      stage.check((id) => `${id}:2`);
      const unmount = await time(stage.unmount);

      return { fill, mount, rerender, write, unmount };
    });
}

const heap: Scenario = (create, scale) =>
  withSubject(create({}), async (subject) => {
    const [entries, readers] = [ENTRIES * scale, READERS * scale];
    const stage = itemStage(subject, readers, (index) => index);
    const empty = await heapSize();
    subject.write(entries, 1);
    const filled = await heapSize();
    stage.render();
    const mounted = await heapSize();
    stage.check((id) => `${id}:1`);
    stage.unmount();
    return { entry: (filled - empty) / entries, reader: (mounted - filled) / readers };
  });

const invalidation: Scenario = (create, scale) =>
  withSubject(create({}), async (subject): Promise<Figures> => {
    if (!subject.invalidateGroup) return {};
    subject.write(ENTRIES * scale, 1);
    // One call is too quick for the clock, so this is the mean of up to 2,000 on different groups.
    let calls = 0;
    const total = await time(async () => {
      const stopAt = performance.now() + 50;
      while (calls < ENTRIES / GROUP_SIZE && performance.now() < stopAt) {
        await subject.invalidateGroup?.(scale * calls++);
      }
    });
    return { group: total / calls };
  });

const computed: Scenario = (create, scale) =>
  withSubject(create({}), async (subject): Promise<Figures> => {
    if (!subject.useComputed) return {};
    const stage = createStage(subject, READERS * scale, subject.useComputed);
    stage.render();
    const rerender = await timeRerender(stage);
    stage.check((id) => id * 2);
    stage.unmount();
    return { rerender };
  });

const coldStart: Scenario = (create, scale) =>
  withSubject(create({}), async (subject): Promise<Figures> => {
    if (!subject.useLoadedItem) return {};
    const { useLoadedItem } = subject;
    const readers = 1_000 * scale;
    let renders = 0;
    const stage = createStage(subject, readers, function useText(id) {
      renders++;
      return textOf(useLoadedItem(id));
    });
    const load = await time(stage.renderWhenLoaded);
    stage.check((id) => `${id}:0`);
    stage.unmount();
    return { load, renders: renders / readers };
  });

const oneKey: Scenario = (create, scale) =>
  withSubject(create({}), async (subject) => {
    const stage = itemStage(subject, 10_000 * scale, () => 0);
    subject.write(1, 1);
    const mount = await time(stage.render);
    const write = await time(() => subject.write(1, 2));
    stage.check(() => '0:2');
    return { total: mount + write + (await time(stage.unmount)) };
  });

const capped: Scenario = (create, scale) =>
  withSubject(create({ isCapped: true }), async (subject) => {
    const entries = ENTRIES * scale;
    const fill = await time(() => subject.write(entries, 1));
    const stage = itemStage(subject, 1, () => entries - 1);
    stage.render();
    stage.check(() => `${entries - 1}:1`);
    stage.unmount();
    return { fill };
  });

const largeValue: Scenario = (create, scale) =>
  withSubject(create({}), async (subject): Promise<Figures> => {
    if (!subject.reload) return {};
    // 100 bytes of JSON for each row.
    const makeRows = (lastTitle: string): Array<{ title: string }> => {
      const rows = Array.from({ length: 50_000 * scale }, (_, id) => ({
        id,
        title: `Row ${id}`.padEnd(28),
        tags: ['open', 'small'],
        owner: { id: id % 100, active: true },
      }));
      rows.at(-1)!.title = lastTitle;
      return JSON.parse(JSON.stringify(rows));
    };
    const before = await subject.reload(makeRows('before'));
    let after = makeRows('after');
    const reload = await time(async () => (after = await subject.reload!(after)));
    if (after[0] !== before[0] || after.at(-1)?.title !== 'after')
      throw new Error('Rows were not shared');
    return { reload };
  });

/** Spreads ten times the entries over some stores. The heap is the same for any number of them. */
function spread(storeCount: number): Scenario {
  return async (create) => {
    const subjects = Array.from({ length: storeCount }, () => create({}));
    const entries = (10 * ENTRIES) / storeCount;
    const fill = await time(() => subjects.forEach((subject) => subject.write(entries, 1)));
    const total = await time(async () => {
      for (const subject of subjects) {
        for (let group = 0; group < entries / GROUP_SIZE; group += 10) {
          await subject.invalidateGroup?.(group);
        }
      }
    });
    subjects.forEach((subject) => subject.dispose());
    return { fill, group: total / (ENTRIES / GROUP_SIZE) };
  };
}

export const scenarios = {
  plain: lifecycle({}),
  invalidation,
  computed,
  objectKeys: lifecycle({ hasObjectKeys: true }),
  ttl: lifecycle({ ttl: 600_000 }),
  coldStart,
  oneKey,
  capped,
  largeValue,
  heap,
  oneStore: spread(1),
  tenStores: spread(10),
};

export type ScenarioName = keyof typeof scenarios;

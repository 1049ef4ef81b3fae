import { itemStage, time } from '../stage';
import { GROUP_SIZE, type Subject } from '../subject';
import { check, ENTRIES, withSubject, type Scenario } from './scenario';

function checkInvalidated(subject: Subject, groups: number): void {
  check('invalidated entries', subject.countInvalidated!(), groups * GROUP_SIZE);
}

export const invalidation: Scenario = withSubject({ isFiltered: true }, async (subject, scale) => {
  subject.write(ENTRIES * scale, 1);
  // One call is too quick for the clock, so this is the mean of up to 2,000 on different groups.
  let calls = 0;
  const total = await time(async () => {
    const stopAt = performance.now() + 50;
    while (calls < ENTRIES / GROUP_SIZE && performance.now() < stopAt) {
      await subject.invalidateGroup!(scale * calls++);
    }
  });
  checkInvalidated(subject, calls);
  return { group: total / calls };
});

export const capped: Scenario = withSubject({ isCapped: true }, async (subject, scale) => {
  const entries = ENTRIES * scale;
  const fill = await time(() => subject.write(entries, 1));
  const stage = itemStage(subject, 1, () => entries - 1);
  stage.render();
  stage.check(() => `${entries - 1}:1`);
  stage.unmount();
  return { fill };
});

export const largeValue: Scenario = withSubject({}, async (subject, scale) => {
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
  const before = await subject.reload!(makeRows('before'));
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
          await subject.invalidateGroup!(group);
        }
      }
    });
    for (const subject of subjects) {
      checkInvalidated(subject, entries / GROUP_SIZE / 10);
      subject.dispose();
    }
    return { fill, group: total / (ENTRIES / GROUP_SIZE) };
  };
}

export const oneStore: Scenario = spread(1);
export const tenStores: Scenario = spread(10);

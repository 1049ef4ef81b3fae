import { time } from '../stage';
import type { Lists, Task } from '../subjects/lists/lists';
import { check, ENTRIES, type Scenario } from './scenario';

const SHARED_ID = -1;
const MIN_PATCH_TIME = 50;

const taskOf = (id: number): Task => ({ id, title: `Task ${id}`, votes: 0 });

export const patch: Scenario<Lists> = async (create, scale) => {
  const lists = create({});
  const count = ENTRIES * scale;
  const holders = [0, count / 2, count - 1];
  for (let list = 0; list < count; list++) {
    const ids = [3 * list, holders.includes(list) ? SHARED_ID : 3 * list + 1, 3 * list + 2];
    await lists.load(list, ids.map(taskOf));
  }
  const [otherList, otherTask] = [lists.get(1), lists.get(0)![0]];

  let votes = 0;
  const total = await time(() => {
    const stopAt = performance.now() + MIN_PATCH_TIME;
    while (performance.now() < stopAt) lists.patch(SHARED_ID, ++votes);
  });
  for (const list of holders) check(`the votes in list ${list}`, lists.get(list)![1]!.votes, votes);
  check('another list', lists.get(1), otherList);
  check('another task', lists.get(0)![0], otherTask);
  lists.dispose();
  return { each: total / votes };
};

export const indexing: Scenario<Lists> = async (create, scale) => {
  const lists = create({});
  const tasks = Array.from({ length: 50_000 * scale }, (_, id) => taskOf(id));
  const last = tasks.length - 1;
  // The patch is timed too, so that work which is put off until then would count.
  const load = await time(async () => {
    await lists.load(0, tasks);
    lists.patch(last, 1);
  });
  check('the votes of the last task', lists.get(0)![last]!.votes, 1);
  lists.dispose();
  return { load };
};

import { createCache, entity } from 'react-keyed-cache';
import type { Lists, Task } from './lists';

const Tasks = entity<Task>('task');
const options = { entities: (tasks: Task[]) => [Tasks.in(tasks)] };

export function createSubject(): Lists {
  const cache = createCache({ maxEntries: Infinity });
  return {
    load: (list, tasks) => cache.fetch(['tasks', list], async () => tasks, options),
    get: (list) => cache.get<Task[]>(['tasks', list]),
    patch: (id, votes) => Tasks.patch(id, { votes }, { cache }),
    dispose: cache.clear,
  };
}

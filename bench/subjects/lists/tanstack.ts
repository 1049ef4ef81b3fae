import { QueryClient } from '@tanstack/react-query';
import type { Lists, Task } from './lists';

export function createSubject(): Lists {
  const queries = { staleTime: Infinity, gcTime: Infinity, structuralSharing: false };
  const client = new QueryClient({ defaultOptions: { queries } });
  return {
    load: async (list, tasks) => client.setQueryData(['tasks', list], tasks),
    get: (list) => client.getQueryData<Task[]>(['tasks', list]),
    patch(id, votes) {
      // Returning `undefined` spares a list that does not hold the task its write.
      client.setQueriesData<Task[]>({ queryKey: ['tasks'] }, (tasks) =>
        tasks?.some((task) => task.id === id)
          ? tasks.map((task) => (task.id === id ? { ...task, votes } : task))
          : undefined,
      );
    },
    dispose: () => client.clear(),
  };
}

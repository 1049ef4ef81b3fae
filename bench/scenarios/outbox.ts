import { mutation } from 'react-keyed-cache';
import { outbox } from 'react-keyed-cache/outbox';
import { time } from '../stage';
import { check, until, type Scenario } from './scenario';

/** Queues runs behind one that the server has not answered, then lets it answer them all. */
export const drain: Scenario = async (_, scale) => {
  const count = 1_000 * scale;
  const texts = new Map<string, string>();
  let answer = (): void => {};
  const answering = new Promise<void>((resolve) => (answer = resolve));
  let sent = 0;
  const save = mutation(
    'save',
    async (position: number) => {
      await answering;
      check('the position of a run', position, sent++);
    },
    { queue: 'saves' },
  );
  const box = outbox({
    mutations: [save],
    owner: 'bench',
    storage: {
      entries: () => texts,
      set: (id, text) => texts.set(id, text),
      delete: (id) => texts.delete(id),
    },
  });
  await box.ready;

  const runs = Array.from({ length: count }, (_, position) => save(position));
  await until('the runs to be stored', () => texts.size === count);
  const total = await time(async () => {
    answer();
    await Promise.all(runs);
  });
  check('the runs sent', sent, count);
  await until('the records to be deleted', () => texts.size === 0);
  box.stop();
  return { total };
};

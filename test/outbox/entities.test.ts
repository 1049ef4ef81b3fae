import { cached, entity, type Draft } from 'react-keyed-cache/core';
import { beforeEach, expect, it } from 'vitest';
import { fakeClock } from '../support/clock';
import { createWorld, openOffline, type Tab } from './world';

beforeEach(fakeClock);

type Note = { id: number; text: string };
const Note = entity<Note>('note');
const load = (): Note[] => [1, 2].map((id) => ({ id, text: 'old' }));
const getNotes = cached('notes', load, { entities: (notes) => [Note.in(notes)] });
const textsIn = ({ cache }: Tab) => cache.get(getNotes.key())?.map(({ text }) => text);

const options = {
  definition: {
    optimistic: (draft: Draft, text: string) =>
      text === '-' ? draft.remove(Note, 2) : draft.patch(Note, 1, { text }),
  },
};

it('shows queued changes to records after a reload, and keeps them once sent', async () => {
  const { tab, open, settle, reconnect, server } = await openOffline('a-', options);
  await tab.cache.fetch(getNotes, []);
  expect(textsIn(tab)).toEqual(['a']);
  tab.close();

  const next = open(options);
  await settle();
  await next.cache.fetch(getNotes, []);
  expect([textsIn(next), next.cache.entries('notes')[0].value]).toEqual([['a'], load()]);
  await reconnect(next);
  expect(server.words).toEqual(['a', '-']);
  expect(next.cache.entries('notes')[0].value).toEqual([{ id: 1, text: 'a' }]);
});

it('puts a retried patch back beneath a later one', async () => {
  const { tab, reconnect, server } = await openOffline('ab', options);
  await tab.cache.fetch(getNotes, []);
  server.refuses.set('a', 422);
  await reconnect();
  const [first, second] = tab.pending.list();
  tab.retry(first.id);
  expect(textsIn(tab)).toEqual(['b', 'old']);
  tab.discard(second.id);
  expect(textsIn(tab)).toEqual(['a', 'old']);
  tab.discard(first.id);
  expect(textsIn(tab)).toEqual(['old', 'old']);
});

it('does not confirm changes that another tab has discarded unheard', async () => {
  const { open, settle, server } = createWorld({ hasChannel: false });
  server.isReachable = false;
  const tab = open(options);
  await tab.cache.fetch(getNotes, []);
  for (const text of 'a-') void tab.add(text);
  await settle();
  const other = open(options);
  await settle();
  for (const { id } of other.pending.list()) other.discard(id);
  await settle();
  tab.environment.reconnect();
  await settle();
  expect(tab.cache.entries('notes')[0]).toMatchObject({ value: load(), isInvalidated: true });
  expect([tab.listed(), textsIn(tab)]).toEqual([[], ['old', 'old']]);
});

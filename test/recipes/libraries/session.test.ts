import 'fake-indexeddb/auto';
import { cache, createCache, mutation, pendingMutations } from 'react-keyed-cache';
import { persist } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { pause, until } from '../../support/outside-act';
import { signIn } from '../code/session';

const save = mutation('save', (_text: string) => Promise.reject(new TypeError('Failed to fetch')));
const start = (userId: string, onSignOut = () => {}) =>
  signIn({ userId, mutations: [save], onSignOut });
const unsent = () =>
  pendingMutations()
    .list()
    .map(({ args }) => args[0]);

it.each([
  [true, ['draft']],
  [false, []],
])('a sign-out with keepUnsent: %s leaves %j to that user alone', async (keepUnsent, left) => {
  vi.spyOn(window, 'confirm').mockReturnValue(true);
  const [ann, bob] = [`ann ${keepUnsent}`, `bob ${keepUnsent}`];
  let signOut = await start(ann);
  cache.set('notes', ['private']);
  void save('draft');
  await until(() => expect(pendingMutations().list()[0].error).toBeDefined());
  await signOut({ keepUnsent });

  signOut = await start(bob);
  expect([unsent(), cache.get('notes')]).toEqual([[], undefined]);
  await signOut();
  signOut = await start(ann);
  expect([unsent(), cache.get('notes')]).toEqual([left, undefined]);
  await signOut();
});

it.each([
  ['ann', ['private']],
  ['bob', undefined],
])("after ann's session has expired, %s is restored %j", async (userId, restored) => {
  const earlier = createCache();
  const { flush, stop } = persist({ cache: earlier, include: [[]], version: 'ann' });
  earlier.set('notes', ['private']);
  await flush();
  stop();

  const signOut = await start(userId);
  expect(cache.get('notes')).toEqual(restored);
  await signOut();
});

it("a late sign-out of the last user leaves the next one's writes alone", async () => {
  const signOutAnn = await start('ann');
  await signOutAnn();
  const signOut = await start('cyd');
  void save('draft');
  await signOutAnn({ keepUnsent: true });
  expect(unsent()).toEqual(['draft']);
  await signOut({ keepUnsent: true });
});

it('a write that met an expired session is sent at the next sign-in', async () => {
  const send = vi.fn().mockRejectedValueOnce({ status: 401 });
  const post = mutation('post', send);
  const session = { userId: 'dee', mutations: [post], onSignOut() {} };
  let signOut = await signIn(session);
  void post();
  await until(() => expect(pendingMutations().list()[0].error).toBeDefined());
  await signOut({ keepUnsent: true });
  signOut = await signIn(session);
  await until(() => expect([send.mock.calls.length, unsent()]).toEqual([2, []]));
  await signOut();
});

it('a sign-out reaches other tabs, and theirs reaches this one', async () => {
  const other = createCache();
  onTestFinished(syncTabs({ cache: other }));
  other.set('notes', ['private']);
  const signOut = await start('ann');
  await signOut();
  await until(() => expect(other.get('notes')).toBeUndefined());

  const onSignOut = vi.fn();
  await start('ann', onSignOut);
  other.clear();
  await until(() => expect(onSignOut).toHaveBeenCalledOnce());
});

it("another user's sign-in ends this tab's session, and leaves that user's tabs alone", async () => {
  const [other, otherSignIns] = [createCache(), new BroadcastChannel('sign-ins')];
  onTestFinished(syncTabs({ cache: other }));
  onTestFinished(() => otherSignIns.close());
  const onSignOut = vi.fn();
  await start('eve', onSignOut);
  cache.set('notes', ['private']);
  other.set('notes', ['of fay']);

  otherSignIns.postMessage('fay');
  await until(() => expect(onSignOut).toHaveBeenCalledOnce());
  cache.set('late', 'loaded with the cookie of fay');
  const signOut = await start('eve');
  await pause(50);
  expect([cache.get('late'), other.get('notes')]).toEqual([undefined, ['of fay']]);
  await signOut();
});

it('switching users with no sign-out shows the next one only their own, and keeps writes', async () => {
  await start('hal');
  void save('of hal');
  await until(() => expect(pendingMutations().list()[0].error).toBeDefined());
  await start('ida');
  cache.set('notes', ['of ida']);
  const onSignOut = vi.fn();
  const signOut = await start('hal', onSignOut);
  await pause(50);
  expect([unsent(), cache.get('notes')]).toEqual([['of hal'], undefined]);
  expect(onSignOut).not.toHaveBeenCalled();
  await signOut({ keepUnsent: true });
});

it('a sign-out that the user cancels says so, and keeps the writes', async () => {
  vi.spyOn(window, 'confirm').mockReturnValueOnce(false).mockReturnValue(true);
  const signOut = await start('gus');
  void save('draft');
  expect([await signOut(), unsent()]).toEqual([false, ['draft']]);
  expect([await signOut(), unsent()]).toEqual([true, []]);
});

import { cache, mutation, mutationContext, pendingMutations } from 'react-keyed-cache/core';
import { outbox, type OutboxOptions } from 'react-keyed-cache/outbox';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { holdWrite, memoryStorage, STORAGE_TIMEOUT } from '../persist/support';
import { advance, fakeClock } from '../support/clock';
import { silenceLog } from '../support/log';
import fixture from './fixtures/format-1.json';

beforeEach(fakeClock);

const never = () => new Promise(() => {});

/** Starts an outbox on the module-level store. `sent` gets the id and arguments of each request. */
function start(storage = memoryStorage(), options?: Partial<OutboxOptions>, answer = () => {}) {
  const log = silenceLog();
  const sent: unknown[][] = [];
  function send(...args: unknown[]) {
    sent.push([mutationContext().id, ...args]);
    return answer();
  }
  const save = mutation('save', send, { queue: 'tasks' });
  const owner = 'ann@example.com';
  const box = outbox({ mutations: [save], owner, version: 3, storage, ...options });
  onTestFinished(box.stop);
  return { ...box, save, sent, reports: () => log.mock.calls.map(([error]) => error.message) };
}

const records = Object.entries(fixture);
const [[taskId, taskText], [emptyId]] = records;
const runId = (id: string) => id.split(':').at(-1);
const title = 'Ünï 日本語 🙂\n</script>';
const task = { title, due: new Date('2026-01-02'), labels: new Set(['home']), size: 12n };

describe('format 1', () => {
  it.each([
    ['as written', (text: string) => text],
    ['with a BOM and CRLF', (text: string) => `\uFEFF${text.replace('\n', '\r\n')}\r\n`],
  ])('opens whole %s', async (_, change) => {
    const { sent, reports } = start(memoryStorage(records.map(([id, text]) => [id, change(text)])));
    await advance();
    expect(sent).toEqual([[runId(emptyId)], [runId(taskId), task, undefined]]);
    const error = { name: 'HttpError', message: 'Title is taken', status: 422 };
    expect(pendingMutations().list()).toMatchObject([{ args: [7], status: 'failed', error }]);
    expect(reports()).toEqual([]);
  });

  it('is what is written', () => {
    vi.setSystemTime(new Date('2026-01-01'));
    const ids = vi.spyOn(crypto, 'randomUUID');
    onTestFinished(() => ids.mockRestore());
    for (const id of [emptyId, taskId]) ids.mockReturnValueOnce(runId(id) as never);
    const storage = memoryStorage();
    const { save } = start(storage);
    void save();
    void save(task, undefined);
    expect(storage.texts).toEqual(new Map(records.slice(0, 2)));
  });
});

describe('a record that cannot be sent', () => {
  it.each([
    ['cut short', taskText.slice(0, -9), 'JSON'],
    ['empty', '', 'JSON'],
    ['not text', 7, 'cannot be sent'],
    ['without an order', taskText.replace('"order"', '"other"'), 'not a record of format 1'],
    ['of a newer format', taskText.replace('"format":1', '"format":2'), 'newer release'],
    ['of another version', taskText.replace('"3"', '"2"'), 'version is "2"'],
    ['of an unknown name', taskText.replace('"save"', '"gone"'), 'no mutation called "gone"'],
    ['of another owner', taskText.replace('ann@', 'bob@'), 'owner'],
  ])('%s is reported once, kept until clear(), and holds nothing up', async (_, text, reason) => {
    const storage = memoryStorage([[taskId, text as string]]);
    const { save, sent, reports } = start(storage);
    await save(1);
    await save(2);
    await advance();
    expect([sent.length, [...storage.texts.keys()]]).toEqual([2, [taskId]]);
    expect(reports()).toEqual([expect.stringContaining(reason)]);
    cache.clear();
    await advance();
    expect(storage.texts.size).toBe(0);
  });
});

describe('a storage', () => {
  it.each([[['set']], [['delete']], [['entries']], [['entries', 'set', 'delete']]] as const)(
    'that fails on %j is reported once, and each run is sent once',
    async (methods) => {
      const storage = memoryStorage();
      for (const method of methods) storage[method].mockRejectedValue(new Error('Refused'));
      const { save, sent, reports, ready } = start(storage);
      await ready;
      for (const number of [1, 2, 3]) await save(number).then(() => advance());
      expect([sent.map(([, number]) => number), reports()]).toEqual([[1, 2, 3], ['Refused']]);
    },
  );

  it('that is slow to write holds a run back until it is stored', async () => {
    const storage = memoryStorage();
    const { save, sent, ready } = start(storage);
    await ready;
    const finishWrite = holdWrite(storage);
    void save('a');
    await advance(STORAGE_TIMEOUT / 2);
    expect(sent).toEqual([]);
    finishWrite();
    await advance();
    expect(sent).toEqual([[expect.any(String), 'a']]);
  });

  it('that never answers delays the first run only', async () => {
    const storage = memoryStorage();
    for (const method of ['entries', 'set', 'delete'] as const) {
      storage[method].mockImplementation(never as never);
    }
    const { save, reports, ready } = start(storage);
    const first = save(1);
    await advance(2000).then(() => ready);
    await advance(STORAGE_TIMEOUT).then(() => first);
    await save(2);
    expect(reports()).toEqual([expect.stringContaining('did not answer')]);
  });
});

it('arguments that cannot be serialized are reported once, and sent from memory in order', async () => {
  const storage = memoryStorage();
  const { save, sent, reports } = start(storage);
  const odd = { onDone() {} };
  await Promise.all([save(odd), save(1), save(odd)]);
  expect([sent.map(([, arg]) => arg), storage.set.mock.calls.length]).toEqual([[odd, 1, odd], 1]);
  expect(reports()).toEqual([expect.stringMatching(/"save" cannot be stored.*args\[0\].onDone/)]);
});

it('a run past 10,000 is refused, and the others stay', async () => {
  const texts = new Map<string, string>();
  const storage = { entries: () => [], set: texts.set.bind(texts), delete: () => {} };
  const { save } = start(storage as never, {}, never);
  for (let number = 0; number < 10_000; number++) void save(number);
  await expect(save('more')).rejects.toThrow('The outbox is full, with 10000 unsent writes');
  expect([texts.size, pendingMutations().list().length]).toEqual([10_000, 10_000]);
});

it.each([
  [{ mutations: undefined }, '"mutations"'],
  [{ mutations: [() => {}] }, 'made by mutation()'],
  [{ mutations: [mutation('a', never), mutation('a', never)] }, 'two are called "a"'],
  [{ owner: undefined }, '"owner"'],
  [{ owner: '' }, '"owner"'],
  [{ classify: 'retry' }, '"classify"'],
  [{ storage: localStorage }, 'webStorage'],
  [{ cache: {} }, 'createCache'],
])('wrong options are refused (%#)', (options, message) => {
  expect(() => start(undefined, options as never)).toThrow(message);
});

it('on a server it does nothing, and mutations are sent from memory', async () => {
  vi.stubGlobal('window', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  const storage = memoryStorage(records);
  const { save, sent, ready } = start(storage);
  await Promise.all([ready, save(1)]);
  expect([sent.length, storage.entries.mock.calls, storage.set.mock.calls]).toEqual([1, [], []]);
});

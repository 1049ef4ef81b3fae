// @vitest-environment node
import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { encrypted } from './encrypted-storage';
import { idOf, memoryStorage, openApp } from './support';

const makeKey = () =>
  crypto.subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, ['encrypt', 'decrypt']);
const secret = { text: 'secret 秘密 🔑 \ud83d', at: new Date(5) };

async function storeSecrets() {
  const [storage, key] = [memoryStorage(), await makeKey()];
  const { cache, flush, stop } = openApp(encrypted(storage, key));
  cache.set('a', secret);
  cache.set('b', secret);
  await flush();
  stop();
  return { storage, key };
}

it('is the recipe that the manual shows', () => {
  const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
  expect(read('../../docs/persistence.md')).toContain(read('./encrypted-storage.ts'));
});

it('stores no plain text, and restores with the key', async () => {
  const { storage, key } = await storeSecrets();
  expect([...storage.texts.values()].map(atob).join()).not.toContain('secret');
  const { cache, flush } = openApp(encrypted(storage, key));
  await flush();
  expect([cache.get('a'), cache.get('b')]).toEqual([secret, secret]);
});

it('drops a record that was moved to another id, and keeps the rest', async () => {
  const { storage, key } = await storeSecrets();
  storage.texts.set(idOf('a'), storage.texts.get(idOf('b'))!).set('theme', 'dark');
  const { cache, flush, onError } = openApp(encrypted(storage, key));
  await flush();
  expect([cache.get('a'), cache.get('b')]).toEqual([undefined, secret]);
  expect([...storage.texts.keys()]).toEqual([idOf('b'), 'theme']);
  expect(onError).toHaveBeenCalledTimes(1);
});

it('restores nothing with another key', async () => {
  const { storage } = await storeSecrets();
  const { cache, flush } = openApp(encrypted(storage, await makeKey()));
  await flush();
  expect([cache.entries(), storage.texts.size]).toEqual([[], 0]);
});

it('leaves nothing when clear() overtakes a write that is being encrypted', async () => {
  const storage = memoryStorage();
  const key = await makeKey();
  const sealed = encrypted(storage, key);
  const set = vi.fn(async (id: string, text: string) => {
    const written = sealed.set(id, text);
    cache.clear();
    await written;
  });
  const { cache, ready, flush } = openApp({ ...sealed, set });
  await ready;
  cache.set('a', secret);
  await flush();
  await flush();
  expect(storage.set).toHaveBeenCalledTimes(1);
  expect(storage.texts.size).toBe(0);
});

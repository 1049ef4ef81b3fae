import { renderToString } from 'react-dom/server';
import { cache, CacheProvider, configure, createCache, useCacheStore } from 'react-keyed-cache';
import { runWithCache } from 'react-keyed-cache/server';
import { expect, it } from 'vitest';

configure({ ttl: 500, tags: ['configured'] });

function defaultsOf(store) {
  void store.fetch('key', () => 1);
  const { expiresAt, updatedAt, tags } = store.entries()[0];
  return `${Math.round(expiresAt - updatedAt)} ${tags}`;
}

function Defaults() {
  return defaultsOf(useCacheStore());
}

it.each([
  ['a provider makes', undefined, '500 configured'],
  ['a provider is given', createCache(), '500 configured'],
  ['has options of its own', createCache({ ttl: 9 }), '9 configured'],
])("configure gives its defaults to a request's store that %s", (_, store, expected) => {
  const page = (
    <CacheProvider cache={store}>
      <Defaults />
    </CacheProvider>
  );
  expect(renderToString(page)).toBe(expected);
});

it('configure gives its defaults to the store of runWithCache', () => {
  expect(runWithCache(createCache(), () => defaultsOf(cache))).toBe('500 configured');
});

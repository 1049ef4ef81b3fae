import { useCache } from 'react-keyed-cache';
import { cache, cached, dehydrate, serializeSnapshot } from 'react-keyed-cache/core';
import { persist } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';

const double = cached('double', async (number) => number * 2);

globalThis.report = double(21).then((value) => {
  const snapshot = serializeSnapshot(dehydrate(cache));
  cache.clear();
  syncTabs()();
  return { value, snapshot, types: [typeof useCache, typeof persist] };
});

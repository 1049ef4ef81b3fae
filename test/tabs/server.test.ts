// @vitest-environment node
import { createCache } from 'react-keyed-cache/core';
import { syncTabs } from 'react-keyed-cache/tabs';
import { expect, it } from 'vitest';
import { fakeChannels } from './support';

it('opens no channel on a server, where it would link the stores of different users', () => {
  const { open } = fakeChannels();
  const stops = [syncTabs(), syncTabs({ cache: createCache(), share: [[]] })];
  expect(open.size).toBe(0);
  stops.forEach((stop) => stop());
});

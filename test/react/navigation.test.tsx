import {
  cached,
  invalidate,
  useCacheAllState,
  useCachePagesState,
  useCacheState,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { failingLoader, versionLoader } from '../support/loader';
import { mount, step, visibleText } from '../support/screen';

beforeEach(silenceCaughtErrors);
beforeEach(fakeClock);

const redirect = Object.assign(new Error('redirect'), {
  digest: 'NEXT_REDIRECT;replace;/login;307;',
});

describe.each([
  ['useCacheState', (load) => useCacheState('user', load)],
  ['useCacheAllState', (load) => useCacheAllState([[cached('user', load), []]])[0]],
  ['useCachePagesState', (load) => useCachePagesState('user', load, { first: 0, next: vi.fn() })],
])("Next.js's redirect reaches a boundary through %s", (_, useRead) => {
  function Reader({ load }) {
    return useRead(load).status;
  }
  const mountReader = (load) =>
    mount(
      <Boundary>
        <Reader load={load} />
      </Boundary>,
    );

  it('from the first load, which is not repeated', async () => {
    const load = failingLoader(redirect);
    await mountReader(load);

    expect([visibleText(), load.mock.calls.length]).toEqual(['failed: redirect', 1]);
  });

  it('from a reload', async () => {
    const load = versionLoader();
    await mountReader(load);
    expect(visibleText()).toBe('success');
    load.mockRejectedValue(redirect);
    await step(() => void invalidate('user'));

    expect(visibleText()).toBe('failed: redirect');
  });
});

import { renderHook } from '@testing-library/react';
import { cache, cached, useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { versionLoader } from '../support/loader';
import { allForms, Commits, KeyedReader } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

const pick = (name: string) => (value: unknown) => (value as Record<string, unknown>)[name];

describe.each(allForms)('the %s form', (_, Reader) => {
  it.each([
    ['a field', pick('title')],
    ['a new array', (value: unknown) => [pick('title')(value)]],
  ])('with a select of %s renders only when the slice changes', async (_, select) => {
    const onCommit = vi.fn();
    const load = vi.fn().mockResolvedValue({ title: 'a', views: 1 });
    await mount(
      <Commits onCommit={onCommit}>
        <Reader load={load} options={{ select }} />
      </Commits>,
    );
    onCommit.mockClear();
    load.mockResolvedValue({ title: 'a', views: 2 });
    await step(() => cache.invalidate());
    expect(onCommit).not.toHaveBeenCalled();
    load.mockResolvedValue({ title: 'b', views: 2 });
    await step(() => cache.invalidate());
    expect(visibleText()).toBe('b');
  });

  it('applies a new select without loading', async () => {
    const load = vi.fn(() => ({ title: 'a', views: 1 }));
    const { update } = await mount(<Reader load={load} options={{ select: pick('title') }} />);
    await update(<Reader load={load} options={{ select: pick('views') }} />);
    expect(visibleText()).toBe('1');
    expect(load).toHaveBeenCalledOnce();
  });

  it('calls no select and seeds nothing for a skipped read', async () => {
    const select = vi.fn();
    await mount(
      <Reader load={versionLoader()} id={null} options={{ select, initialValue: 'seed' }} />,
    );
    expect(visibleText()).toBe('undefined');
    expect(select).not.toHaveBeenCalled();
    expect(cache.stats().entries).toBe(0);
  });

  it('throws the error of a select to the boundary', async () => {
    silenceCaughtErrors();
    const load = vi.fn().mockResolvedValueOnce({ title: 'a' }).mockResolvedValue(null);
    await mount(<Reader load={load} options={{ select: pick('title') }} />);
    await click('a');
    expect(visibleText()).toMatch(/^failed: .*title/);
  });

  it('shows an initialValue as if just loaded', async () => {
    const load = versionLoader();
    await mount(<Reader load={load} options={{ initialValue: 'seed', ttl: 1000 }} />);
    await elapse(999);
    expect(visibleText()).toBe('seed');
    await elapse(100);
    expect(visibleText()).toBe('v1');
  });

  it.each([
    ['ttl', -1],
    ['gcTime', NaN],
    ['select', 'title'],
  ])('refuses %s: %o by name', async (name, value) => {
    silenceCaughtErrors();
    const load = versionLoader();
    await mount(<Reader load={load} options={{ [name]: value }} />);
    expect(visibleText()).toMatch(new RegExp(`^failed: .*${name}`));
    expect(load).not.toHaveBeenCalled();
  });
});

describe('select', () => {
  it('leaves the whole value in the store', async () => {
    await mount(<KeyedReader load={() => ({ title: 'a' })} options={{ select: pick('title') }} />);
    expect(cache.get(['item', 1])).toEqual({ title: 'a' });
  });

  it('may be inline and return something new each time', async () => {
    const { result, rerender } = renderHook(() => ({
      list: useCache('item', () => [1, 2], { select: (ids) => ids.filter((id) => id > 1) })[0],
      set: useCache('item', () => [1, 2], { select: (ids) => new Set(ids) })[0],
    }));
    const { list } = result.current;
    await step(rerender);
    expect(result.current).toEqual({ list: [2], set: new Set([1, 2]) });
    expect(result.current.list).toBe(list);
  });
});

describe('initialValue', () => {
  it('seeds the entry for everyone, also with null', async () => {
    await mount(<KeyedReader load={versionLoader()} options={{ initialValue: null }} />);
    expect(await cache.fetch(['item', 1], versionLoader())).toBeNull();
  });

  it('never replaces a stored value', async () => {
    cache.set(['item', 1], 'stored');
    await mount(<KeyedReader load={versionLoader()} options={{ initialValue: 'seed' }} />);
    expect(visibleText()).toBe('stored');
  });

  it('does not come back after clear', async () => {
    await mount(<KeyedReader load={versionLoader()} options={{ initialValue: 'seed' }} />);
    await step(() => cache.clear());
    expect(visibleText()).toBe('v1');
  });
});

describe('the options of a cached function', () => {
  it('apply to the hook, under those of the hook', async () => {
    const read = cached('item', versionLoader(), { ttl: 100, tags: ['t'] });
    const { result } = renderHook(() => useCache(read, [], { ttl: 1000 }), { wrapper: Boundary });
    await step();
    await elapse(999);
    expect(result.current[0]).toBe('v1');
    await step(() => cache.invalidate({ tag: 't' }));
    expect(result.current[0]).toBe('v2');
  });
});

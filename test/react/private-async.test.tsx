import { StrictMode, useState } from 'react';
import { cache, useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { PrivateReader, type ReaderProps } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

describe('an inline async function', () => {
  it('loads once though a dep is an inline object', async () => {
    const load = versionLoader(10);
    function Search() {
      return useCache((query) => load(query), [{ text: 'a', tags: ['b'] }])[0];
    }
    await mount(<Search />);
    await elapse(10);
    expect(visibleText()).toBe('v1');
    expect(load).toHaveBeenCalledExactlyOnceWith({ text: 'a', tags: ['b'] });
  });

  it('loads once when a dep is a function or an instance that keeps its identity', async () => {
    const load = versionLoader(10);
    const client = new AbortController();
    function Subject() {
      return useCache((run, from) => run(from), [load, client])[0];
    }
    await mount(<Subject />);
    await elapse(10);
    expect(visibleText()).toBe('v1');
    expect(load).toHaveBeenCalledOnce();
  });

  it('runs once more, and settles, when a render makes its inline object anew', async () => {
    const load = versionLoader(10);
    function Search({ label }: { label: string }) {
      'use no memo';
      return label + useCache(() => load(), [{ text: 'a' }])[0];
    }
    const { update } = await mount(<Search label="a " />);
    await elapse(10);
    await update(<Search label="b " />);
    for (let round = 0; round < 5; round++) await elapse(10);
    expect(visibleText()).toBe('b v2');
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('takes deps too large or too tangled for a key', async () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    const load = versionLoader();
    await mount([
      <PrivateReader key="cycle" load={load} id={cycle} />,
      <PrivateReader key="large" load={load} id={new Array(150_000).fill(0)} />,
    ]);
    expect(visibleText()).toBe('v1v2');
  });

  it('tells apart deps that only print alike', async () => {
    const ids = [Symbol('id'), Symbol('id'), () => {}, () => {}];
    const indexOf = async (id: (typeof ids)[number]) => ids.indexOf(id);
    function Subject({ id }: { id: (typeof ids)[number] }) {
      return useCache(indexOf, [id])[0];
    }
    await mount(ids.map((id, index) => <Subject key={index} id={id} />));
    expect(visibleText()).toBe('0123');
  });

  it('is not confused with another that has the same text and deps', async () => {
    const committed = vi.fn();
    function First({ load }: ReaderProps) {
      return <i ref={committed}>{String(useCache(() => load(), [])[0])}</i>;
    }
    function Second({ load }: ReaderProps) {
      const [value] = useCache(() => load(), []);
      committed(value);
      return String(value);
    }
    await mount([
      <First key="first" load={async () => 'first '} />,
      <Second key="second" load={async () => 'second'} />,
    ]);
    expect(visibleText()).toBe('first second');
    expect(committed).not.toHaveBeenCalledWith('first ');
  });

  it('is not confused with its twin in the same component', async () => {
    const loaderOf = (text: string) => async () => text;
    function Both() {
      const [first] = useCache(loaderOf('a'), []);
      const [second] = useCache(loaderOf('b'), []);
      return first + second;
    }
    await mount(<Both />);
    expect(visibleText()).toBe('ab');
  });

  it.each([false, true])(
    'gives siblings their own data though their deps are equal (strict: %s)',
    async (strict) => {
      const first = manualLoader();
      const second = manualLoader();
      await mount(
        [<PrivateReader key="a" load={first.load} />, <PrivateReader key="b" load={second.load} />],
        { wrapper: strict ? StrictMode : undefined },
      );
      await step(() => first.call(0).resolve('a'));
      expect(visibleText()).toBe('loading');
      await step(() => second.call(0).resolve('b'));
      expect(visibleText()).toBe('ab');
      expect([first.calls.length, second.calls.length]).toEqual([1, 1]);
    },
  );

  it('loads for itself beside a mounted twin', async () => {
    const load = versionLoader();
    const reader = (key: string) => <PrivateReader key={key} load={load} />;
    const { update } = await mount([reader('a')]);
    await update([reader('a'), reader('b')]);
    expect(visibleText()).toBe('v1v2');
    await click('v1');
    expect(visibleText()).toBe('v3v2');
  });

  it('reloads as the latest render defined it, never for a new identity alone', async () => {
    const { update } = await mount(<PrivateReader load={async () => 'first'} />);
    await update(<PrivateReader load={async () => 'second'} />);
    expect(visibleText()).toBe('first');
    await click('first');
    expect(visibleText()).toBe('second');
  });

  it('runs again, once, when a dep is a new object that looks the same', async () => {
    const load = versionLoader(10);
    const { update } = await mount(<PrivateReader load={load} id={{ page: 1 }} />);
    await elapse(10);
    await update(<PrivateReader load={load} id={{ page: 1 }} />);
    await elapse(10);
    expect(visibleText()).toBe('v2');
    expect(load).toHaveBeenCalledTimes(2);
  });
});

describe('an async function with no deps', () => {
  it.each([false, true])(
    'runs again for each render but does not loop (strict: %s)',
    async (strict) => {
      const load = versionLoader(10);
      function Subject() {
        const [clicks, setClicks] = useState(0);
        const [value] = useCache(() => load());
        return <span onClick={() => setClicks(clicks + 1)}>{value}</span>;
      }
      await mount(<Subject />, { wrapper: strict ? StrictMode : undefined });
      for (let round = 0; round < 5; round++) await elapse(100);
      await click('v1');
      for (let round = 0; round < 5; round++) await elapse(100);
      expect(visibleText()).toBe('v2');
      expect(load).toHaveBeenCalledTimes(2);
    },
  );
});

describe('a private async result', () => {
  it('is reached by invalidate() with no filter, and by clear()', async () => {
    await mount(<PrivateReader load={versionLoader(10)} />);
    await elapse(10);
    await step(() => cache.invalidate());
    await elapse(10);
    expect(visibleText()).toBe('v2');
    await step(() => cache.clear());
    expect(visibleText()).toBe('loading');
    await elapse(10);
    expect(visibleText()).toBe('v3');
  });

  it('is out of reach of keys, predicates and the list of entries', async () => {
    const predicate = vi.fn(() => true);
    await mount(<PrivateReader load={versionLoader()} />);
    for (const filter of [[], [1], predicate]) {
      await step(() => cache.invalidate(filter));
      await step(() => cache.remove(filter));
    }
    expect(visibleText()).toBe('v1');
    expect(predicate).not.toHaveBeenCalled();
    expect(cache.entries()).toEqual([]);
    expect(cache.stats().entries).toBe(1);
  });

  it('leaves the store with its deps and with its component', async () => {
    const load = versionLoader();
    const { update, unmount } = await mount(<PrivateReader load={load} id={1} />);
    await update(<PrivateReader load={load} id={2} />);
    await update(<PrivateReader load={load} id={1} />);
    expect(visibleText()).toBe('v3');
    expect(cache.stats().entries).toBe(1);
    await unmount();
    expect(cache.stats().entries).toBe(0);
    await mount(<PrivateReader load={load} id={1} />);
    expect(visibleText()).toBe('v4');
  });

  it('has an empty key and a signal in loadContext()', async () => {
    const { load, call } = manualLoader();
    await mount(<PrivateReader load={load} />);
    expect(call(0)).toMatchObject({ key: [], args: [1], signal: { aborted: false } });
  });

  it('may come from a thenable that is no Promise', async () => {
    const load = () => ({ then: (resolve: (value: string) => void) => resolve('awaited') });
    await mount(<PrivateReader load={load} />);
    expect(visibleText()).toBe('awaited');
  });
});

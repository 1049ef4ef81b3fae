import { useDeferredValue, useLayoutEffect, useState, useTransition } from 'react';
import { cache } from 'react-keyed-cache';
import { describe, expect, it } from 'vitest';
import { Boundary } from '../support/boundary';
import { manualLoader } from '../support/loader';
import { renderOutsideAct, until } from '../support/outside-act';
import { allForms, KeyedReader, type ReaderProps } from '../support/readers';

describe.each(allForms)('the %s form', (_, Reader) => {
  function WithTransition({ load }: ReaderProps) {
    const [id, setId] = useState(1);
    const [isPending, startTransition] = useTransition();
    return (
      <Boundary>
        <button onClick={() => startTransition(() => setId(id + 1))} />
        <Reader load={load} id={id} />
        {isPending && ' pending'}
      </Boundary>
    );
  }

  function WithDeferredValue({ load }: ReaderProps) {
    const [id, setId] = useState(1);
    const deferredId = useDeferredValue(id);
    return (
      <Boundary>
        <button onClick={() => setId(id + 1)} />
        <Reader load={load} id={deferredId} />
        {id !== deferredId && ' pending'}
      </Boundary>
    );
  }

  describe.each([
    ['a transition', WithTransition],
    ['useDeferredValue', WithDeferredValue],
  ])('in %s', (_, Page) => {
    async function pending() {
      const loader = manualLoader();
      const page = renderOutsideAct(<Page load={loader.load} />);
      await until(() => loader.call(0).resolve('one'));
      await page.shows('one');
      page.click();
      await until(() => loader.call(1));
      await page.shows('one pending');
      return { page, ...loader };
    }

    it('keeps the old value until the new one has loaded, once', async () => {
      const { page, call, calls } = await pending();
      call(1).resolve('two');
      await page.shows('two');
      expect(calls.map(({ args }) => args)).toEqual([[1], [2]]);
    });

    it('reloads what is on screen with its own arguments meanwhile', async () => {
      const { page, call, calls } = await pending();
      page.container.querySelector('span')?.click();
      await until(() => call(2).resolve('one again'));
      await page.shows('one again pending');
      expect(call(2).args).toEqual([1]);
      // The private form reloads its pending deps as well.
      for (const each of calls) if (each.args[0] === 2) each.resolve('two');
      await page.shows('two');
    });
  });
});

describe('a write between render and subscription', () => {
  it('reaches the screen', async () => {
    function Writer() {
      useLayoutEffect(() => cache.set(['item', 1], 'written'), []);
      return null;
    }
    const page = renderOutsideAct([
      <KeyedReader key="a" load={() => 'read'} />,
      <Writer key="b" />,
    ]);
    await page.shows('written');
    expect(cache.get(['item', 1])).toBe('written');
  });
});

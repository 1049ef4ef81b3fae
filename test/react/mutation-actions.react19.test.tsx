import { startTransition } from 'react';
import { cache, useCache, useMutation } from 'react-keyed-cache';
import { it } from 'vitest';
import { COUNT, counter } from '../support/counter';
import { deferred } from '../support/deferred';
import { renderOutsideAct, until } from '../support/outside-act';

it.each(['form action', 'transition'])('a %s shows the change and isPending', async (kind) => {
  const { load, call } = counter();
  const answer = deferred();
  function Form() {
    const [count] = useCache(COUNT, load);
    const [run, { isPending }] = useMutation(() => answer.promise, {
      optimistic: (draft) => draft.set(COUNT, 1),
    });
    const label = `${count} ${isPending ? 'saving' : 'idle'}`;
    if (kind === 'transition') return <button onClick={() => startTransition(run)}>{label}</button>;
    return (
      <form action={run}>
        <button>{label}</button>
      </form>
    );
  }
  cache.set(COUNT, 0);
  const page = renderOutsideAct(<Form />);
  await page.shows('0 idle');
  page.click();
  await page.shows('1 saving');
  answer.resolve();
  await until(() => call(0).resolve(2));
  await page.shows('2 idle');
});

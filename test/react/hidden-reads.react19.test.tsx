import { Activity, type ReactNode } from 'react';
import { cache, useCacheAll, useCachePages, useCacheState, useMutation } from 'react-keyed-cache';
import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import { cursors, letterServer, text } from '../support/letters';
import { manualLoader, versionLoader } from '../support/loader';
import { click, elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

async function mountActivity(content: ReactNode) {
  const page = await mount(<Activity>{content}</Activity>);
  return {
    hide: () => page.update(<Activity mode="hidden">{content}</Activity>),
    show: (next = content) => page.update(<Activity>{next}</Activity>),
  };
}

describe('after <Activity> has hidden it', () => {
  it('useMutation shows what settled meanwhile', async () => {
    const answer = deferred<string>();
    function Save() {
      const [run, { value = 'save' }] = useMutation(() => answer.promise);
      return <button onClick={() => run()}>{value}</button>;
    }
    const { hide, show } = await mountActivity(<Save />);
    await click('save');
    await hide();
    await step(() => answer.resolve('saved'));
    await show();
    expect(visibleText()).toBe('saved');
  });

  it('useCacheAll shows a write, and nothing from before clear()', async () => {
    const Items = ({ load }: { load: () => Promise<string> }) =>
      useCacheAll([1, 2].map((id) => [['item', id], load]))[0].join();
    const { hide, show } = await mountActivity(<Items load={versionLoader()} />);
    await hide();
    await step(() => cache.set(['item', 2], 'set'));
    await show();
    expect(visibleText()).toBe('v1,set');
    await hide();
    await elapse(DAY);
    await step(() => cache.clear());
    await show();
    expect(visibleText()).toBe('v3,v4');
  });

  it('keepPrevious shows nothing from before clear()', async () => {
    const { load, call } = manualLoader();
    const Item = ({ id }: { id: number }) =>
      String(useCacheState(['item', id], load, { keepPrevious: true }).value);
    const { hide, show } = await mountActivity(<Item id={1} />);
    await step(() => call(0).resolve('private'));
    await hide();
    await elapse(DAY);
    await step(() => cache.clear());
    await show(<Item id={2} />);
    expect(visibleText()).toBe('undefined');
  });

  it('useCachePages has given up the next page, and can ask again', async () => {
    const server = letterServer();
    function Letters() {
      const [pages, { loadNext, isLoadingMore }] = useCachePages('letters', server.load, cursors);
      return <button onClick={loadNext}>{text(pages) + (isLoadingMore ? '…' : '')}</button>;
    }
    const { hide, show } = await mountActivity(<Letters />);
    await server.answerAll();
    await click('ab');
    await hide();
    await show();
    await click('ab');
    await server.answerAll();
    expect(visibleText()).toBe('ab|cd');
  });
});

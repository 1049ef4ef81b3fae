import { describe, expect, test } from 'vitest';
import { addDocsSample, testCases } from './next-app-cases.support';
import {
  IN_ACTIVITY,
  IN_NOTES,
  NOTES,
  ONE_EACH,
  testNonce,
  testStreaming,
} from './notes-streaming.support';
import { installExample, serveExample } from './notes.support';

installExample('next-app');
addDocsSample();

describe.each([
  ['off', '0'],
  ['on', '1'],
])('with cacheComponents %s', (mode, CACHE_COMPONENTS) => {
  const server = ['node_modules/next/dist/bin/next', 'start', '--hostname', '127.0.0.1'];
  const app = serveExample('next-app', server, { CACHE_COMPONENTS });

  testStreaming(app, `next-app-${mode}`);
  testCases(app, mode === 'on');
  if (mode === 'off') testNonce(app);
  else {
    test('the build prerenders a page that reads the cache on both sides', () => {
      expect(app.output()).toMatch(/○ \/about/);
      expect(app.output()).toMatch(/◐ \/\s/);
    });
  }

  test('Server Components that call one function load it once, and keep it to themselves', async () => {
    await app.reset();
    const html = await (await app.fetchAs(1)).text();

    expect(html).toMatch(/Notes of (<!-- -->)?User 1/);
    expect(html).toMatch(/Signed in as (<!-- -->)?User 1/);
    expect(await app.requests()).toEqual(ONE_EACH);
    expect(html).not.toMatch(/"profile\\?"/);
  });

  test('a mutation reloads the list, and going back does not undo it', async () => {
    await app.reset({ latency: 100 });
    const tab = await app.openTab();
    const edited = ['Edited in the browser', NOTES[1]];
    await tab.visit();
    await tab.hydrated(IN_NOTES);
    await tab.hydrated(IN_ACTIVITY);
    await tab.page.getByLabel('First note').fill(edited[0]!);
    await tab.page.getByRole('button', { name: 'Save' }).click();
    await expect.poll(() => tab.lines('Notes')).toEqual(edited);

    await tab.page.getByRole('link', { name: 'About' }).click();
    await tab.page.getByText('as loaded by a client component').waitFor();
    await tab.page.goBack();
    await tab.page.getByRole('heading', { name: 'Notes of User 1' }).waitFor();

    // A round trip later, an old snapshot would have had its effect.
    await tab.page.getByRole('button', { name: 'Reload activity' }).click();
    await expect.poll(app.requests).toEqual({ profile: 1, notes: 2, activity: 2 });
    expect(await tab.lines('Notes')).toEqual(edited);
  });

  test('on a navigation, the browser waits for the pending prefetch', async () => {
    await app.reset({ held: ['notes'] });
    const tab = await app.openTab();
    await tab.visit('/about');
    await tab.hydrated('p');
    await tab.page.getByRole('link', { name: 'Notes' }).click();
    await tab.page.getByText('Loading notes…').waitFor();
    await app.release('notes');

    await expect.poll(() => tab.lines('Notes')).toEqual(NOTES);
    await expect.poll(app.requests).toEqual(ONE_EACH);
    expect(tab.loads).toEqual(['activity']);
  });

  test('a route handler shares nothing, unless runWithCache gives it a store', async () => {
    await app.reset();
    const namesFor = async (user: number) => (await app.fetchAs(user, '/whoami')).json();

    expect(await namesFor(1)).toEqual(['User 1', 'User 1', 'User 1']);
    expect(await namesFor(2)).toEqual(['User 2', 'User 2', 'User 2']);
    expect(await app.requests()).toEqual({ profile: 4 });
  });
});

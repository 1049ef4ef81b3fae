import { expect, test } from 'vitest';
import type { App } from './notes.support';

export const NOTES = ['Plan the week of user 1', 'Escape </script> and <!-- in pages 🎉'];
export const ACTIVITY = ['User 1 signed in', 'User 1 made a list'];
export const ONE_EACH = { profile: 1, notes: 1, activity: 1 };
export const IN_NOTES = '[aria-label=Notes] li';
export const IN_ACTIVITY = '[aria-label=Activity] li';

/** Adds the tests that every server rendered example must pass. */
export function testStreaming(app: App, name: string): void {
  test('values that stream in after the shell has hydrated are not loaded again', async () => {
    await app.reset({ held: ['notes', 'activity'] });
    const tab = await app.openTab();
    await tab.visit();
    await tab.hydrated('h1');
    await tab.page.getByText('Loading notes…').waitFor();

    await app.release('notes');
    await tab.hydrated(IN_NOTES);
    await expect.poll(() => tab.lines('Notes')).toEqual(NOTES);
    await tab.page.getByText('Loading activity…').waitFor();

    await app.release('activity');
    await tab.hydrated(IN_ACTIVITY);
    await expect.poll(() => tab.lines('Activity')).toEqual(ACTIVITY);
    await tab.screenshot(name);
    expect([tab.loads, await app.requests()]).toEqual([[], ONE_EACH]);

    await tab.page.getByRole('button', { name: 'Reload activity' }).click();
    await expect.poll(app.requests).toEqual({ ...ONE_EACH, activity: 2 });
  });

  test('values that come before any of the app has run are not loaded again', async () => {
    await app.reset();
    const tab = await app.openTab();
    await tab.page.route('**/*.js', async (route) => {
      await tab.page.getByText(ACTIVITY[0]!).waitFor({ state: 'attached' });
      await route.continue();
    });
    await tab.visit();
    await tab.hydrated(IN_NOTES);
    await tab.hydrated(IN_ACTIVITY);

    await expect.poll(() => tab.lines('Notes')).toEqual(NOTES);
    expect([tab.loads, await app.requests()]).toEqual([[], ONE_EACH]);
  });

  test('two cookies see two users', async () => {
    await app.reset({ held: ['notes', 'activity'] });
    const tabs = [await app.openTab(1), await app.openTab(2)];
    await Promise.all(tabs.map((tab) => tab.visit()));
    await expect.poll(app.requests).toEqual({ profile: 2, notes: 2, activity: 2 });
    await app.release('notes');
    await app.release('activity');

    for (const [index, tab] of tabs.entries()) {
      await tab.hydrated(IN_NOTES);
      await tab.hydrated(IN_ACTIVITY);
      expect(await tab.page.getByRole('heading').first().innerText()).toContain(
        `User ${index + 1}`,
      );
      await expect.poll(() => tab.lines('Activity')).toContain(`User ${index + 1} signed in`);
    }
  });

  test('no response holds the data of another user', async () => {
    await app.reset({ latency: 20 });
    const users = Array.from({ length: 20 }, (_, index) => 101 + index);
    const pages = await Promise.all(users.map(async (user) => (await app.fetchAs(user)).text()));

    const usersIn = (html: string) => [...new Set(html.toLowerCase().match(/user 1\d\d/g))];
    expect(pages.map(usersIn)).toEqual(users.map((user) => [`user ${user}`]));
  });

  test('a load that fails on the server is tried in the browser, which never sees the error', async () => {
    await app.reset({ failing: ['activity'] });
    const tab = await app.openTab();
    const response = await tab.visit();
    await expect.poll(() => tab.lines('Activity')).toEqual(ACTIVITY);

    expect(tab.loads).toEqual(['activity']);
    expect(app.output()).toContain('The database refused');
    expect(await response!.text()).not.toContain('The database refused');
    // React's own notice that it has rendered a boundary in the browser. It is no mismatch.
    await expect.poll(() => tab.errors).toEqual([expect.stringContaining('#419')]);
    tab.errors.length = 0;
  });

  test('a reload that fails shows in its own boundary, which can try again', async () => {
    await app.reset();
    const tab = await app.openTab();
    await tab.visit();
    await tab.hydrated(IN_ACTIVITY);
    await app.reset({ failing: ['activity'] });
    await tab.page.getByRole('button', { name: 'Reload activity' }).click();
    await tab.page.getByRole('button', { name: 'Try again' }).click();

    await expect.poll(() => tab.lines('Activity')).toEqual(ACTIVITY);
    expect([await tab.lines('Notes'), await app.requests()]).toEqual([NOTES, { activity: 2 }]);
    expect(tab.errors.splice(0)).toEqual([
      expect.stringContaining('status of 500'),
      expect.stringContaining('The database refused'),
    ]);
  });
}

/** Adds the test of a page that has a nonce. A script that the policy blocks fails every other test. */
export function testNonce(app: App): void {
  test('every script carries the nonce of a strict policy', async () => {
    await app.reset();
    const response = await app.fetchAs(1);
    const policy = response.headers.get('content-security-policy')!;
    const nonce = /script-src 'nonce-([^']+)'/.exec(policy)![1];
    const html = await response.text();

    expect(policy).not.toContain('unsafe-inline');
    expect(html).toContain(`<script nonce="${nonce}">(self.__reactKeyedCache`);
    expect(html.match(/<script[^>]*>/g)!.filter((tag) => !tag.includes(`"${nonce}"`))).toEqual([]);
  });
}

import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { root } from '../package/install';
import { NOTES } from './notes-streaming.support';
import type { App } from './notes.support';

type Tab = Awaited<ReturnType<App['openTab']>>;

/** Writes the files of docs/nextjs.md into the example, as a route group, until the tests end. */
export function addDocsSample(): void {
  beforeAll(() => {
    const group = join(root, 'examples/next-app/app/(docs)');
    const page = readFileSync(join(root, 'docs/nextjs.md'), 'utf8');
    for (const [, path, code] of page.matchAll(/^```tsx?\n\/\/ app\/(\S+)\n([^]*?)^```/gm)) {
      mkdirSync(dirname(join(group, path!)), { recursive: true });
      writeFileSync(join(group, path!), code!);
    }
    return () => rmSync(group, { recursive: true });
  });
}

/** Opens a page of app/cases: as a document, or by a link once the app is running. */
async function open(app: App, path: string, way = 'a visit', later = 0): Promise<Tab> {
  const tab = await app.openTab();
  if (later) await tab.page.clock.setSystemTime(Date.now() + later);
  await tab.visit(way === 'a visit' ? `/cases/${path}` : '/cases');
  if (way === 'a visit') return tab;
  await tab.hydrated('a');
  await tab.page.getByRole('link', { name: path, exact: true }).click();
  return tab;
}

function testNavigation(app: App): void {
  describe.each([
    ['redirect', 'Landed'],
    ['missing', 'Nothing here'],
  ])('a loader that finds the note %j navigates', (text, heading) => {
    async function expectArrival(tab: Tab) {
      await tab.page.getByRole('heading', { name: heading }).waitFor();
      expect(app.output()).not.toMatch(/Asked whether to retry|Reported:/);
    }

    describe.each(['a visit', 'a link'])('on %s', (way) => {
      test.each(['server', 'prefetched', 'suspense', 'state'])('for reader %s', async (reader) => {
        await app.reset();
        await app.edit(text);
        const tab = await open(app, `guarded/${reader}`, way);
        await expectArrival(tab);
        // React's notice that the browser has taken over a boundary, if it hydrated that far.
        if (tab.errors[0]?.includes('#419')) tab.errors.shift();
      });
    });

    test.each(['suspense', 'state', 'action'])('on a reload for reader %s', async (reader) => {
      await app.reset();
      const tab = await open(app, `guarded/${reader}`, 'a link');
      const button = tab.page.getByRole('button', { name: NOTES[0] });
      await button.waitFor();
      const inLayout = await tab.page.waitForSelector('footer');
      await app.edit(text);
      await button.click();

      await expectArrival(tab);
      expect(await inLayout.evaluate((node) => node.isConnected)).toBe(true);
      // The status of an action that calls `notFound()`.
      if (reader === 'action' && text === 'missing') expect(tab.errors.shift()).toContain('404');
    });
  });

  test.each(['a handler', 'a transition', 'a form'])(
    'a Server Action that redirects has succeeded, from %s',
    async (name) => {
      await app.reset();
      const tab = await open(app, 'save');
      await tab.page.getByText(NOTES[0]!).waitFor();
      await tab.page.getByRole('button', { name }).click();

      await tab.page.getByRole('main', { name: 'Landed' }).getByText(`note: ${name}`).waitFor();
      expect(tab.said).toEqual(['Saved']);
      await tab.page.goBack();
      await tab.page.getByRole('button', { name }).waitFor();
    },
  );
}

function testPrerendering(app: App): void {
  const RELOADED = ['snapshot: browser', 'stream: browser', 'lasting: server'];
  const htmlOf = async (path: string) => (await app.fetchAs(1, `/cases/${path}`)).text();

  test('a store that a client component makes and fills is prerendered', async () => {
    expect(app.output()).toMatch(/○ \/cases\/static/);
    expect(await htmlOf('static')).toContain('Theme: dark');
  });

  test('a loader that reads headers() leaves the prerender, and has not failed', () => {
    expect(app.output()).toMatch(/[ƒ◐] \/cases\/dynamic/);
    expect(app.output()).not.toContain('Asked whether to retry');
  });

  test.each(['a visit', 'a link'])('expired values of a static page reload on %s', async (way) => {
    expect(await htmlOf('static')).toContain('<li>snapshot: server</li><li>stream: server</li>');
    // A router's page counts as made for this navigation during its first 30 seconds.
    const tab = await open(app, 'static', way, way === 'a link' ? 30_000 : 0);

    await expect.poll(() => tab.lines('Sides')).toEqual(RELOADED);
  });

  test('expired values of a page that was revalidated reload', async () => {
    const readEdition = async () => /data-edition="(.+?)"/.exec(await htmlOf('revalidated'))![1];
    const built = await readEdition();
    await expect.poll(readEdition).not.toBe(built);
    const tab = await open(app, 'revalidated');

    await expect.poll(() => tab.lines('Sides')).toEqual(RELOADED);
  });

  test('values that were loaded for this visit do not reload, even with no ttl to spare', async () => {
    const tab = await open(app, 'dynamic');
    await tab.hydrated('li');
    await sleep(500);

    expect(await tab.lines('Sides')).toEqual([
      'snapshot: server',
      'stream: server',
      'lasting: server',
    ]);
  });
}

function testEnding(app: App, hasCacheComponents: boolean): void {
  test('loads end with the response, and after() can still load', async () => {
    await (await app.fetchAs(1, '/cases/ending/completion')).text();
    await expect.poll(app.output).toContain('Aborted by completion');
    await expect.poll(app.output).toContain('after: server');
    const readAttempts = () => app.output().match(/Attempt for .*/g);
    const attempts = readAttempts();
    await sleep(500);

    expect(attempts).toContain('Attempt for a Server Component');
    expect(attempts).toContain('Attempt for a client component');
    expect(readAttempts()).toEqual(attempts);
  });

  async function expectAbort(kind: string, leave: () => Promise<void>) {
    await expect.poll(app.output).toContain(`Waiting for ${kind}`);
    expect(app.output()).not.toContain(`Aborted by ${kind}`);
    await leave();

    await expect.poll(app.output).toContain(`Aborted by ${kind}`);
    expect(app.output()).not.toContain('The load was cancelled');
  }

  test('leaving a document aborts the load that a Server Component awaits', async () => {
    const { body } = await app.fetchAs(1, '/cases/ending/cancelled-document');
    await expectAbort('cancelled-document', () => body!.cancel());
  });

  // Without `cacheComponents` Next.js aborts the render, so the page need not call `cancel()`.
  test('leaving a navigation aborts the load that a Server Component awaits', async () => {
    const kind = hasCacheComponents ? 'cancelled-navigation' : 'navigation';
    const tab = await open(app, `ending/${kind}`, 'a link');
    await expectAbort(kind, () => tab.page.context().close());
  });
}

/** Adds the tests of the routes in app/cases, and of the sample in the docs. */
export function testCases(app: App, hasCacheComponents: boolean): void {
  testNavigation(app);
  testPrerendering(app);
  testEnding(app, hasCacheComponents);

  test('the sample in the docs reads and writes', async () => {
    const tab = await app.openTab();
    expect(await (await tab.visit('/todos'))!.text()).toContain('<button>First</button>');
    await tab.hydrated('button');
    await tab.page.getByRole('button').click();

    await tab.page.getByRole('button', { name: 'First, Another' }).waitFor();
  });
}

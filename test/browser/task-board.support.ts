import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Browser, BrowserContext, BrowserContextOptions, Page } from 'playwright-core';
import { preview, type PreviewServer } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import type { Conditions } from '../../mocks/types';
import { launchChromium } from '../support/chromium';

const root = resolve(import.meta.dirname, '../../examples/task-board');
let outDir: string;
let server: PreviewServer;
let browser: Browser;

/** Builds the board for production and serves it until the file's tests end. Needs dist/. */
export function serveBoard(): void {
  beforeAll(async () => {
    outDir = mkdtempSync(join(tmpdir(), 'task-board-'));
    // In a process of its own, since Vitest's NODE_ENV would give a development build.
    execFileSync('npx', ['vite', 'build', root, '--outDir', outDir, '--emptyOutDir'], {
      env: { ...process.env, NODE_ENV: 'production' },
    });
    server = await preview({ root, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(outDir, { recursive: true, force: true });
  });
}

/** One tab that shows the board, with its parts named as a user would name them. */
export type Board = Awaited<ReturnType<typeof openTab>>;

/** Opens the board in a new profile, with no latency. An uncaught error fails the test. */
export async function openBoard(
  conditions: Partial<Conditions> = {},
  options: BrowserContextOptions = {},
): Promise<Board> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 860 }, ...options });
  const uncaught: Error[] = [];
  context.on('weberror', (event) => uncaught.push(event.error()));
  onTestFinished(async () => {
    await context.close();
    expect(uncaught).toEqual([]);
  });
  await context.addInitScript(
    (text) => void (location.host && (localStorage['mock-backend:conditions'] ??= text)),
    JSON.stringify({ latency: 0, failure: 'none', isPaused: false, ...conditions }),
  );
  return openTab(context);
}

/** Opens the board in one more tab of a profile. */
async function openTab(context: BrowserContext) {
  const page = await context.newPage();
  const requests: string[] = [];
  page.on('request', (request) => {
    const [, path] = request.url().split('/api/');
    if (path) requests.push(`${request.method()} ${path}`);
  });
  await page.goto(server.resolvedUrls!.local[0]!);
  return { page, requests, ...partsOf(page) };
}

function partsOf(page: Page) {
  const region = (name: string) => page.getByRole('region', { name, exact: true });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const rows = region('Tasks').getByRole('listitem');
  const loadingBar = page.getByRole('progressbar', { name: 'Loading' });
  const banner = region('Unsent changes');
  return {
    region,
    button,
    loadingBar,
    banner,
    row: (title: string) => rows.filter({ hasText: title }),
    checkbox: (title: string) => page.getByRole('checkbox', { name: `Done: ${title}` }),
    titles: () => rows.getByRole('button').allTextContents(),
    activity: () => region('Activity').getByRole('listitem').allInnerTexts(),
    skeleton: (label: string) =>
      page.getByRole('status', { name: `Loading ${label}`, exact: true }),
    choose: (name: string) => page.getByRole('radio', { name, exact: true }).check(),
    hold: () => page.getByLabel('Hold answers').check(),
    release: () => page.getByLabel('Hold answers').uncheck(),
    add: async (title: string) => {
      await page.getByLabel('New task').fill(title);
      await page.keyboard.press('Enter');
    },
    /** Gives the open task a new title. */
    rename: async (title: string) => {
      await button('Edit').click();
      await page.getByLabel('Title', { exact: true }).fill(title);
      await button('Save').click();
    },
    /** Everything in the page's IndexedDB, as one text. */
    stored: async () => {
      const { origins } = await page.context().storageState({ indexedDB: true });
      return JSON.stringify(origins.map(({ localStorage, ...databases }) => databases));
    },
    /** Waits until the list and the feed are on screen and nothing is loading or unsent. */
    settled: async () => {
      await rows.first().waitFor();
      await region('Activity').getByRole('listitem').first().waitFor();
      await banner.locator('strong').waitFor({ state: 'detached' });
      await loadingBar.waitFor({ state: 'hidden' });
    },
  };
}

/** Opens the board and waits until it has loaded. */
export async function openLoadedBoard(options?: BrowserContextOptions): Promise<Board> {
  const board = await openBoard({}, options);
  await board.settled();
  return board;
}

/** Opens the board in two tabs of one profile. */
export async function openTwoTabs(): Promise<[Board, Board]> {
  const first = await openLoadedBoard();
  const second = await openTab(first.page.context());
  await second.settled();
  return [first, second];
}

/** Titles from the sample data: the first two rows, which are open, and the last, which is done. */
export const TOP = 'Fix the double charge on retry';
export const SECOND = 'Write the release notes';
export const LAST = 'Choose a name for the app';

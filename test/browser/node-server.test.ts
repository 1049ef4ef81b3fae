import { expect, test } from 'vitest';
import {
  IN_ACTIVITY,
  IN_NOTES,
  ONE_EACH,
  testNonce,
  testStreaming,
} from './notes-streaming.support';
import { installExample, serveExample } from './notes.support';

installExample('node-server');
const app = serveExample('node-server', ['dist/server.js']);

testStreaming(app, 'node-server');
testNonce(app);

test('the scripts that carried the values leave the page', async () => {
  await app.reset();
  const tab = await app.openTab();
  await tab.visit();
  await tab.hydrated(IN_NOTES);
  await tab.hydrated(IN_ACTIVITY);

  expect(await tab.page.content()).not.toContain('__reactKeyedCache');
  await tab.page.getByRole('button', { name: 'Reload notes' }).click();
  await expect.poll(app.requests).toEqual({ ...ONE_EACH, notes: 2 });
});

// Prints how long a restore from IndexedDB takes. Run: npx tsx test/browser/persist-page/time-restore.ts
import { launchChromium } from '../../support/chromium';
import { startSite } from './site';

const RUNS = 7;
const site = await startSite();
const browser = await launchChromium();

for (const count of [1000, 10_000]) {
  const page = await browser.newPage();
  await site.visit(page, '');
  await page.evaluate((count) => {
    for (let id = 0; id < count; id++) app.cache.set(['item', id], { id, title: `Item ${id}` });
    return app.flush();
  }, count);

  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    await site.visit(page, '');
    const [time, restored] = await page.evaluate(() => [
      app.restoreTime,
      app.cache.stats().entries,
    ]);
    if (restored !== count) throw new Error(`Restored ${restored} of ${count} records.`);
    times.push(Math.round(time));
  }
  times.sort((left, right) => left - right);
  console.log(`${count} records: median ${times[RUNS >> 1]} ms of ${times.join(', ')}`);
  await page.close();
}

await browser.close();
site.close();

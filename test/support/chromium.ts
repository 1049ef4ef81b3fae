import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const quietFlags = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((path) => join(path, 'chromium'));
  const executable = process.env.CHROMIUM_PATH ?? onPath.find((path) => existsSync(path));
  if (executable) return executable;
  throw new Error('No `chromium` on PATH. Install it, or set CHROMIUM_PATH to a Chrome binary.');
}

/** Starts the system's Chromium, headless, with any extra flags. The caller closes it. */
export function launchChromium(extraFlags: string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...quietFlags, ...extraFlags] });
}

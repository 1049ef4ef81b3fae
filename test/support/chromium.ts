import { chromium, type Browser } from 'playwright-core';
import { findProgram } from './find-program';

const quietFlags = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the system's Chromium, headless, with any extra flags. The caller closes it. */
export function launchChromium(extraFlags: string[] = []): Promise<Browser> {
  return chromium.launch({
    executablePath: findProgram('CHROMIUM_PATH', 'chromium'),
    args: [...quietFlags, ...extraFlags],
  });
}

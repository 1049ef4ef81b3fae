// For projects whose files take turns in one process, where jsdom and React load only once. Each
// file still gets a new copy of the package and of the test helpers, and an empty page.
import { afterAll, vi } from 'vitest';

afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  vi.resetModules();
  // A file that tests a server asks for an environment with no page.
  if (typeof document !== 'undefined') document.body.replaceChildren();
  for (const symbol of Object.getOwnPropertySymbols(globalThis)) {
    if (symbol.description?.startsWith('react-keyed-cache'))
      Reflect.deleteProperty(globalThis, symbol);
  }
});

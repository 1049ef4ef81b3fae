import * as React from 'react';
import type { Usable } from 'react';

/** Returns what React exports under a name. Bundlers refuse a plain import that some version lacks. */
export function optionalExport<Value>(name: string): Value | undefined {
  return (React as Record<string, unknown>)[name] as Value | undefined;
}

/** React's `use`, which 17 and 18 do not have. */
export const use: (<Value>(usable: Usable<Value>) => Value) | undefined =
  /* @__PURE__ */ optionalExport('use');

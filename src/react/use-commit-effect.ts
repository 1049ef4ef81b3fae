import * as React from 'react';
import { useEffect, useLayoutEffect, type DependencyList, type EffectCallback } from 'react';
import { isServer } from './context';

/** `useLayoutEffect`, without the warning that React 17 and 18 give for it on a server. */
export const useCommitEffect: (effect: EffectCallback, deps?: DependencyList) => void =
  /* @__PURE__ */ isServer() ? useEffect : useLayoutEffect;

/** Runs at each commit, ahead of the effects of children, except on React 17 which cannot. */
export function useBeforeEffects(effect: () => void): void {
  // The name is hidden from bundlers, which refuse an import that React 17 does not have.
  const useEarliest =
    (React as Record<string, unknown>)['useInsertionEffect'.toString()] ?? useCommitEffect;
  (useEarliest as typeof useCommitEffect)(effect);
}

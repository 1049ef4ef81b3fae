import { useEffect, useLayoutEffect, type DependencyList, type EffectCallback } from 'react';
import { optionalExport } from '../suspense/react-exports';
import { isServer } from './context';

/** `useLayoutEffect`, without the warning that React 17 and 18 give for it on a server. */
export const useCommitEffect: (effect: EffectCallback, deps?: DependencyList) => void =
  /* @__PURE__ */ isServer() ? useEffect : useLayoutEffect;

/** Runs at each commit, ahead of the effects of children, except on React 17 which cannot. */
export function useBeforeEffects(effect: () => void): void {
  const useEarliest = optionalExport<typeof useEffect>('useInsertionEffect') ?? useCommitEffect;
  useEarliest(effect);
}

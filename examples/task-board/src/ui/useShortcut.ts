import { useEffect, useEffectEvent } from 'react';

const TEXT_FIELDS = 'input[type=text], input[type=search], textarea, select';

/** Runs `action` when `key` is pressed by itself, outside a text field. */
export function useShortcut(key: string, action: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== key || event.ctrlKey || event.metaKey || event.altKey) return;
    // The path reaches into shadow roots, where `target` would name only the host.
    const [target] = event.composedPath();
    if (target instanceof Element && target.matches(TEXT_FIELDS)) return;
    event.preventDefault();
    action();
  });

  useEffect(() => {
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, []);
}

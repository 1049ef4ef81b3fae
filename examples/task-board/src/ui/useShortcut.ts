import { useEffect, useEffectEvent } from 'react';

const TEXT_FIELDS = 'input[type=text], input[type=search], textarea';

/** Runs `action` when `key` is pressed by itself, outside a text field. */
export function useShortcut(key: string, action: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== key || event.ctrlKey || event.metaKey || event.altKey) return;
    const target = event.target as Element;
    // Keys pressed in a shadow root, such as that of the devtools, are its own.
    if (target.shadowRoot || target.matches(TEXT_FIELDS)) return;
    event.preventDefault();
    action();
  });

  useEffect(() => {
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, []);
}

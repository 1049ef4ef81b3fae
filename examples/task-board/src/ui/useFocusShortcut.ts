import { useEffect, useRef, type RefObject } from 'react';

const TEXT_FIELDS = 'input[type=text], input[type=search], textarea, select';

/** Returns a ref whose input takes focus when `key` is pressed outside a text field. */
export function useFocusShortcut(key: string): RefObject<HTMLInputElement | null> {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.key !== key || event.ctrlKey || event.metaKey || event.altKey) return;
      // The path reaches into shadow roots, where `target` would name only the host.
      const [target] = event.composedPath();
      if (target instanceof Element && target.matches(TEXT_FIELDS)) return;
      event.preventDefault();
      input.current?.focus();
    }
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [key]);
  return input;
}

import type { Environment } from '../types';

/** Focus and online state from the DOM. Where there is none, the app is always visible and online. */
export const browserEnvironment: Environment = {
  isVisible: () => globalThis.document?.visibilityState !== 'hidden',
  isOnline: () => globalThis.navigator?.onLine !== false,
  subscribe(listener) {
    const onEvent = (event: Event): void =>
      listener(event.type === 'online' ? 'reconnect' : 'focus');
    const listen = (method: 'addEventListener' | 'removeEventListener'): void => {
      globalThis.document?.[method]('visibilitychange', onEvent);
      globalThis.window?.[method]?.('focus', onEvent);
      globalThis.window?.[method]?.('online', onEvent);
    };
    listen('addEventListener');
    return () => listen('removeEventListener');
  },
};

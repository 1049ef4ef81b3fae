import type { PersistStorage } from './types';

/**
 * Keeps records in `localStorage` or `sessionStorage`. Pass a function where naming the storage may
 * throw: if the browser blocks it, that is reported, and on a server nothing is stored.
 *
 * @example
 * persist({ include: [['settings']], storage: webStorage(() => localStorage) });
 */
export function webStorage(storage: Storage | (() => Storage)): PersistStorage {
  if (typeof storage !== 'function' && typeof storage?.getItem !== 'function') {
    throw new TypeError(
      'webStorage() takes localStorage, sessionStorage or a function that returns one.',
    );
  }
  const open = (): Storage | undefined => {
    if (typeof storage !== 'function') return storage;
    return typeof window === 'undefined' ? undefined : storage();
  };

  return {
    entries() {
      const opened = open();
      const pairs: Array<[string, string]> = [];
      for (let index = 0; opened && index < opened.length; index++) {
        const id = opened.key(index);
        const text = id === null ? null : opened.getItem(id);
        if (text !== null) pairs.push([id!, text]);
      }
      return pairs;
    },
    set: (id, text) => open()?.setItem(id, text),
    delete: (id) => open()?.removeItem(id),
  };
}

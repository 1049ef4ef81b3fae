/** A value that can be watched, in the shape that `useSyncExternalStore` takes. */
export interface Cell<Value> {
  get: () => Value;
  set: (value: Value) => void;
  subscribe: (listener: () => void) => () => void;
}

/** Makes a cell, given a name to store it under and its first value. */
export type CellFactory = <Value>(name: string, initial: Value) => Cell<Value>;

/** Makes a cell that lives in memory. */
export function memoryCell<Value>(initial: Value): Cell<Value> {
  const listeners = new Set<() => void>();
  let current = initial;
  return {
    get: () => current,
    set: (value) => {
      current = value;
      listeners.forEach((listener) => listener());
    },
    subscribe: (listener) => {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** Makes a cell in `localStorage`, so that it survives a reload and all tabs share it. */
export function storedCell<Value>(name: string, initial: Value): Cell<Value> {
  const storageKey = `mock-backend:${name}`;
  const changes = new EventTarget();
  let parsed: { text: string | null; value: Value } = { text: null, value: initial };
  const announce = (): boolean => changes.dispatchEvent(new Event('change'));
  window.addEventListener('storage', announce);

  return {
    // Reads storage each time: another tab's write can be there before its `storage` event is.
    get: () => {
      const text = localStorage.getItem(storageKey);
      if (text !== parsed.text) parsed = { text, value: text ? JSON.parse(text) : initial };
      return parsed.value;
    },
    set: (value) => {
      localStorage.setItem(storageKey, JSON.stringify(value));
      announce();
    },
    subscribe: (listener) => {
      changes.addEventListener('change', listener);
      return () => changes.removeEventListener('change', listener);
    },
  };
}

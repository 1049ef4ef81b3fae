/** A promise with the means to resolve it. */
export interface Deferred<Value> {
  promise: Promise<Value>;
  resolve: (value: Value) => void;
}

/** Makes a promise to be resolved from outside. */
export function defer<Value = void>(): Deferred<Value> {
  let resolve!: (value: Value) => void;
  const promise = new Promise<Value>((settle) => (resolve = settle));
  return { promise, resolve };
}

/** Whether `await` would wait for the value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Runs a task once the current one has ended. Unlike `queueMicrotask`, no fake timer holds it back. */
export function soon(task: () => void): void {
  void Promise.resolve().then(task);
}

/** Does nothing. */
export function noop(): void {}

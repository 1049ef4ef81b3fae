import { onTestFinished } from 'vitest';

const undos: Array<() => void> = [];

/** Undoes the changes below early. An assertion needs the real engine to report its failure. */
export function restoreEngine(): void {
  for (const undo of undos.splice(0).reverse()) undo();
}

/** Replaces a property until the current test ends. With no descriptor, deletes it. */
function override(target: object, name: string, descriptor?: PropertyDescriptor): void {
  const original = Object.getOwnPropertyDescriptor(target, name);
  Reflect.deleteProperty(target, name);
  if (descriptor) Object.defineProperty(target, name, { configurable: true, ...descriptor });
  onTestFinished(restoreEngine);
  undos.push(() => {
    Reflect.deleteProperty(target, name);
    if (original) Object.defineProperty(target, name, original);
  });
}

/** Gives all functions one text until the current test ends, as Hermes does. */
export function hideFunctionText(): void {
  const value = (): string => 'function () { [bytecode] }';
  override(Function.prototype, 'toString', { value, writable: true });
}

/** Sets `Error.stackTraceLimit` to 0 until the current test ends, as some apps do for speed. */
export function zeroStackLimit(): void {
  override(Error, 'stackTraceLimit', { value: 0, writable: true });
}

/** Takes `Error.captureStackTrace` away until the current test ends, as in older Firefox. */
export function removeCaptureStackTrace(): void {
  override(Error, 'captureStackTrace');
}

/** Makes every stack trace empty until the current test ends, whatever the limit. */
export function emptyStacks(): void {
  override(Error, 'prepareStackTrace', { value: () => '', writable: true });
}

/** Whether a value is an object literal or has no prototype, whichever realm made it. */
export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== 'object' || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/** Whether an object has a property that is named by a symbol. */
export function hasSymbols(object: object): boolean {
  return Object.getOwnPropertySymbols(object).length > 0;
}

/** Whether two lists have the same length and the same items by `Object.is`. */
export function isSameList(left: readonly unknown[], right: readonly unknown[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (!Object.is(left[index], right[index])) return false;
  }
  return true;
}

/** Whether two objects of one shape hold the same values by `Object.is`. */
export function isSameFields<Shape extends object>(left: Shape, right: Shape): boolean {
  return (Object.keys(left) as Array<keyof Shape>).every((name) =>
    Object.is(left[name], right[name]),
  );
}

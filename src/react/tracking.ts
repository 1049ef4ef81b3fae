/** An object that notes which of its fields are read. */
export interface Tracked<Fields extends object> {
  /** What the component gets. */
  view: Fields;
  /** The same fields, to read without being noted. */
  fields: Fields;
  /** The names read so far, from this view or from those before it. */
  read: Set<keyof Fields>;
  /** Anything else whose change calls for a render. */
  signal: unknown;
}

/** Wraps some fields, so that reading one adds its name to `read`. A spread reads them all. */
function wrap<Fields extends object>(
  fields: Fields,
  signal: unknown,
  read: Set<keyof Fields> = new Set(),
): Tracked<Fields> {
  const view = new Proxy(fields, {
    get(_, name) {
      if (Object.hasOwn(fields, name)) read.add(name as keyof Fields);
      return fields[name as keyof Fields];
    },
  });
  return { view, fields, read, signal };
}

/**
 * Returns a new view if a field that was read has changed. Otherwise the old one takes the new values
 * in place, so that a field which is first read later, as in an event handler, is not out of date.
 * While no field has been read, all of them count: the component may hand the object on as a whole.
 */
export function track<Fields extends object>(
  last: Tracked<Fields> | undefined,
  fields: Fields,
  signal?: unknown,
): Tracked<Fields> {
  if (!last || last.signal !== signal) return wrap(fields, signal, last?.read);
  const changed = (Object.keys(fields) as Array<keyof Fields>).filter(
    (name) => !Object.is(last.fields[name], fields[name]),
  );
  if (!changed.length) return last;
  const { read } = last;
  // A library such as Immer may have frozen the old one.
  if (!read.size || changed.some((name) => read.has(name)) || Object.isFrozen(last.fields)) {
    return wrap(fields, signal, read);
  }
  Object.assign(last.fields, fields);
  return last;
}

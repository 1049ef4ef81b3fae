/** An object that notes which of its fields are read. It is also the handler of its view's proxy. */
export interface Tracked<Fields extends object> {
  /** What the component gets. */
  view: Fields;
  /** The same fields, to read without being noted. */
  fields: Fields;
  /** The names read so far, from this view or from those before it. */
  read: Array<keyof Fields>;
  /** Anything else whose change calls for a render. */
  signal: unknown;
  get: typeof readField;
}

function readField<Fields extends object>(
  this: Tracked<Fields>,
  fields: Fields,
  name: PropertyKey,
): unknown {
  const field = name as keyof Fields;
  if (!this.read.includes(field) && Object.hasOwn(fields, name)) this.read.push(field);
  return fields[field];
}

/** Wraps some fields, so that reading one adds its name to `read`. A spread reads them all. */
function wrap<Fields extends object>(
  fields: Fields,
  signal: unknown,
  read: Array<keyof Fields> = [],
): Tracked<Fields> {
  const tracked: Tracked<Fields> = { view: fields, fields, read, signal, get: readField };
  tracked.view = new Proxy<Fields>(fields, tracked);
  return tracked;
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
  const { read } = last;
  let hasChanged = false;
  for (const name in fields) {
    if (Object.is(last.fields[name], fields[name])) continue;
    // A library such as Immer may have frozen the old one.
    if (!read.length || read.includes(name) || Object.isFrozen(last.fields)) {
      return wrap(fields, signal, read);
    }
    hasChanged = true;
  }
  if (hasChanged) Object.assign(last.fields, fields);
  return last;
}

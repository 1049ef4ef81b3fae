const waiting = new Map<string, Array<PromiseWithResolvers<string>>>();

/** The name of each request made so far. */
export const requests: string[] = [];

/** Makes a request, which waits until the test answers it. */
export function request(name: string): Promise<string> {
  const response = Promise.withResolvers<string>();
  requests.push(name);
  waiting.set(name, [...(waiting.get(name) ?? []), response]);
  return response.promise;
}

/** Answers the waiting requests of a name, or fails them if given `null`. Returns how many. */
export function answer(name: string, value: string | null): number {
  const responses = waiting.get(name) ?? [];
  waiting.delete(name);
  for (const { resolve, reject } of responses) {
    if (value === null) reject(new Error(`${name} is down`));
    else resolve(value);
  }
  return responses.length;
}

/** The source text of the lazy routes' functions, as the minifier left it. */
export const sources: Record<string, string> = {};

/** Notes a function's source text, and returns the function. */
export function noteSource<Fn>(name: string, fn: Fn): Fn {
  sources[name] = String(fn);
  return fn;
}

import { textOf } from '../data/keys';
import { isActive, type Vertex } from './graph';

function isAwaitedByRun({ dependents }: Vertex): boolean {
  for (const { waiter } of dependents) if (isActive(waiter)) return true;
  return false;
}

/** Throws if an input is waiting, through any number of others, for the dependent that reads it. */
export function checkNoCycle(dependent: Vertex, input: Vertex): void {
  // Without this, a chain that reloads from its start would be searched again at each link.
  if (input !== dependent && !(input.run && isAwaitedByRun(dependent))) return;

  const readerOf = new Map<Vertex, Vertex>([[input, dependent]]);
  for (const vertex of readerOf.keys()) {
    for (const edge of vertex.inputs.values()) {
      if (isActive(edge.waiter) && !readerOf.has(edge.input)) readerOf.set(edge.input, vertex);
    }
  }
  if (!readerOf.has(dependent)) return;

  const path = [dependent];
  do path.push(readerOf.get(path.at(-1)!)!);
  while (path.at(-1) !== dependent);
  const keys = path.reverse().map(({ entry }) => textOf(entry.key));
  throw new Error(
    `Derived values read each other in a cycle: ${keys.join(' → ')}` +
      (process.env.NODE_ENV !== 'production'
        ? '. Move what they share into an entry that reads none of them.'
        : ''),
  );
}

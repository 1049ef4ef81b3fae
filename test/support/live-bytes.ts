import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeHeapSnapshot } from 'node:v8';

interface HeapSnapshot {
  snapshot: { meta: { node_fields: string[] } };
  /** The fields of every object, one object after another. */
  nodes: number[];
}

/**
 * Adds up the sizes of all reachable objects. `heapUsed` also counts room that V8 has set aside, so
 * it moves by a 256 kB page from one collection to the next.
 */
export function liveBytes(): number {
  const folder = mkdtempSync(join(tmpdir(), 'heap-'));
  try {
    const file = writeHeapSnapshot(join(folder, 'program.heapsnapshot'));
    const { snapshot, nodes } = JSON.parse(readFileSync(file, 'utf8')) as HeapSnapshot;
    const fields = snapshot.meta.node_fields;
    let bytes = 0;
    for (let at = fields.indexOf('self_size'); at < nodes.length; at += fields.length) {
      bytes += nodes[at]!;
    }
    return bytes;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

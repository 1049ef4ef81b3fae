import { clip, formatCount } from './format';
import { isList, membersOf, Unread } from './members';

const MAX_MEMBERS = 24;
const IDENTIFIER = /^[\p{L}_$][\p{L}\d_$]*$/u;

/** Writes the name of a member of `owner`, unquoted where JavaScript allows that. */
export function previewName(owner: unknown, name: unknown): string {
  const isBare = typeof name === 'string' && !(owner instanceof Map) && IDENTIFIER.test(name);
  return isBare ? clip(name, 60) : preview(name, 60, 1);
}

function classOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: unknown } } | null;
  const name = prototype?.constructor?.name;
  return typeof name === 'string' && name !== 'Object' && name !== 'Array' ? name : '';
}

function previewMembers(value: object, room: number, depth: number): string {
  const { first, total } = membersOf(value, depth ? MAX_MEMBERS : 0);
  const isNamed = !isList(value) && !(value instanceof Set);
  const parts: string[] = [];
  for (const [name, member] of first) {
    if (room <= 0) break;
    const label = isNamed ? `${previewName(value, name)}: ` : '';
    const part = label + preview(member, room, depth - 1);
    parts.push(part);
    room -= part.length + 2;
  }
  const isCut = parts.length < total;
  if (isCut) parts.push('…');

  const isCounted = isCut && (!isNamed || value instanceof Map);
  const head = classOf(value) + (isCounted ? `(${formatCount(total)})` : '');
  const body = isList(value) ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
  return head ? `${head} ${body}` : body;
}

function previewObject(value: object, room: number, depth: number): string {
  if (value instanceof Unread) return `(${value.reason})`;
  if (value instanceof Date) return `Date(${value.toJSON() ?? 'invalid'})`;
  if (value instanceof Error) return clip(`${value.name}: ${value.message}`, room);
  if (value instanceof RegExp) return clip(String(value), room);
  if (value instanceof URL || value instanceof URLSearchParams) {
    return `${classOf(value)}(${clip(String(value), room)})`;
  }
  if (value instanceof ArrayBuffer) return `ArrayBuffer(${formatCount(value.byteLength)})`;
  if (value instanceof Blob) return `${classOf(value)}(${formatCount(value.size)})`;
  return previewMembers(value, room, depth);
}

/**
 * Writes any value on one line of about `room` characters, looking `depth` levels in. Those two
 * bound the work, so cycles and huge values need no care of their own. It never throws.
 */
export function preview(value: unknown, room = 120, depth = 2): string {
  try {
    if (typeof value === 'string') return JSON.stringify(clip(value, room));
    if (typeof value === 'function') return `function ${clip(value.name, room)}()`;
    if (typeof value === 'object' && value) return previewObject(value, room, depth);
    if (Object.is(value, -0)) return '-0';
    return clip(typeof value === 'bigint' ? `${value}n` : String(value), Math.max(room, 30));
  } catch {
    return '(unreadable)';
  }
}

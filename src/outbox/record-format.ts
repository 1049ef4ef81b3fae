import { isPlainObject } from '../data/plain';
import { deserialize } from '../data/serialize';

/** The version of the text's layout. Every later one also begins with a line of JSON that has `format`. */
const FORMAT = 1;

/** What is kept of an error: its name, its message and its simple fields, such as `status`. */
export type Failure = Record<string, unknown>;

/** One run as it is kept: a line of JSON for all but `argsText`, which is the second line. */
export interface RunRecord {
  version: string;
  owner: string;
  id: string;
  name: string;
  queue?: string;
  /** Runs are sent in this order, and by id where it is equal. */
  order: number;
  /** Present while the run has failed. */
  failure?: Failure;
  argsText: string;
}

/** Returns a record's text. */
export function encodeRecord({ argsText, ...header }: RunRecord): string {
  return `${JSON.stringify({ format: FORMAT, ...header })}\n${argsText}`;
}

/** Reads a record's text. Throws if it is damaged or of a newer format. */
export function decodeRecord(text: string): { record: RunRecord; args: unknown[] } {
  const [header = '', argsText = '', ...rest] = text.trim().split('\n');
  const { format, version, owner, id, name, queue, order, failure } = JSON.parse(header) ?? {};
  if (format > FORMAT) throw new TypeError(`A newer release wrote it, in format ${format}`);
  const args = deserialize(argsText);
  const isValid =
    format === FORMAT &&
    [version, owner, id, name].every((field) => typeof field === 'string') &&
    (queue === undefined || typeof queue === 'string') &&
    Number.isSafeInteger(order) &&
    (failure === undefined || isPlainObject(failure)) &&
    Array.isArray(args) &&
    !rest.length;
  if (!isValid) throw new TypeError(`It is not a record of format ${FORMAT}`);
  return { record: { version, owner, id, name, queue, order, failure, argsText }, args };
}

/** Returns what can be kept of an error. */
export function toFailure(error: unknown): Failure {
  const object = Object(error) as Partial<Error>;
  const fields = Object.entries(typeof error === 'object' ? object : {}).filter(
    ([name, value]) => name !== 'stack' && ['string', 'number', 'boolean'].includes(typeof value),
  );
  const { name = 'Error', message = typeof error === 'object' ? '' : error } = object;
  return { ...Object.fromEntries(fields), name: String(name), message: String(message) };
}

/** Makes an error that stands for one from another tab or an earlier page. */
export function toError(failure: Failure): Error {
  return Object.assign(new Error(), failure);
}

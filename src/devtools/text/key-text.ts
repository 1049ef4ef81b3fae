import { keyId, type KeyParts } from '../../index';
import { preview } from './preview';

/** The forms of a key that the panel needs. */
export interface KeyText {
  /** Equal for equal keys. */
  readonly id: string;
  /** The key as it is written in code, cut short if it is huge. */
  readonly label: string;
  /** The label in lower case. */
  readonly searchable: string;
  /** Sorts item 9 before item 10 by plain comparison, which is far quicker than a collator. */
  readonly sortable: string;
}

// A store hands out one array for an entry's whole life, so each key is written out once.
const texts = new WeakMap<KeyParts, KeyText>();

/** Returns the texts for a key. */
export function keyTextOf(key: KeyParts): KeyText {
  let text = texts.get(key);
  if (!text) {
    const label = preview(key, 500, 8);
    const searchable = label.toLowerCase();
    const sortable = searchable.slice(0, -1).replace(/\d+/g, (digits) => digits.padStart(16, '0'));
    texts.set(key, (text = { id: keyId(key), label, searchable, sortable }));
  }
  return text;
}

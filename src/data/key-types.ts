/** A key as the store holds it: a list of parts that compare by content. */
export type KeyParts = readonly unknown[];

/** Names an entry. `'a'` and `['a']` are the same key. */
export type Key = string | KeyParts;

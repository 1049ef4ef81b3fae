/** A place to keep texts by id. Each method may answer at once or with a promise. */
export interface PersistStorage {
  /** Lists all that is stored, as `[id, text]` pairs. Other apps' ids may be among them. */
  entries(): Iterable<readonly [string, string]> | PromiseLike<Iterable<readonly [string, string]>>;
  /** Stores a text, in place of any that the id had. */
  set(id: string, text: string): unknown;
  /** Deletes a text. The id may have none. */
  delete(id: string): unknown;
}

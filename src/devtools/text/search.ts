/** Makes a test that every word of a search is found in a key's lower-case text or in a label. */
export function createSearch(search: string): (key: string, labels: readonly string[]) => boolean {
  const words = search.toLowerCase().match(/\S+/g) ?? [];
  return (key, labels) =>
    words.every(
      (word) => key.includes(word) || labels.some((label) => label.toLowerCase().includes(word)),
    );
}

/** Returns the row that a key moves to from `index` (-1 for none), if it is a key that moves. */
export function moveByKey(
  key: string,
  index: number,
  count: number,
  pageSize: number,
): number | undefined {
  const targets: Record<string, number | undefined> = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    PageDown: index + pageSize,
    PageUp: index - pageSize,
    Home: 0,
    End: count - 1,
  };
  const target = targets[key];
  return target === undefined || !count ? undefined : Math.min(Math.max(target, 0), count - 1);
}

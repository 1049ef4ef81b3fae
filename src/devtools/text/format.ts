const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
] as const;

const counts = new Intl.NumberFormat('en');

/** Writes a count with thousands separators. */
export function formatCount(count: number): string {
  return counts.format(count);
}

/** Writes an age or a wait in its largest whole unit, from seconds up. */
export function formatSpan(milliseconds: number): string {
  const [unit, size] = UNITS.find(([, size]) => milliseconds >= size) ?? ['s', 1000];
  return `${formatCount(Math.floor(Math.max(milliseconds, 0) / size))} ${unit}`;
}

/** Writes a local time of day, to the millisecond. */
export function formatTime(time: number): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

/** Cuts a text to a length, and marks the cut. */
export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

import { featureOf, getShared } from '../shared';

/**
 * Prints a warning about a likely mistake, once for each message. Call it only under
 * `process.env.NODE_ENV !== 'production'`, so that a production bundle holds neither it nor the text.
 */
export function warnOnce(message: string): void {
  const given = featureOf(getShared(), 'warnings', () => new Set<string>());
  if (given.has(message)) return;
  given.add(message);
  console.warn(`react-keyed-cache: ${message}`);
}

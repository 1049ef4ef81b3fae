import type { ReactElement } from 'react';
import { useLoadingCount, type KeyParts } from 'react-keyed-cache';
import './LoadingBar.css';

// The build counts as loading for as long as its stream is reconnecting, and its panel says so.
const isNotBuild = ([name]: KeyParts): boolean => name !== 'build';

/** A bar along the top of the page, shown while anything loads. */
export function LoadingBar(): ReactElement {
  const count = useLoadingCount(isNotBuild);
  return <div className="loading-bar" role="progressbar" aria-label="Loading" hidden={!count} />;
}

import type { ReactNode } from 'react';
import * as ReactDOM from 'react-dom';

const { render } = ReactDOM as unknown as { render: (tree: ReactNode, into: Element) => void };

/** Stands in for `react-dom/client`, which React 17 lacks. */
export function createRoot(container: Element) {
  return { render: (tree: ReactNode) => render(tree, container) };
}

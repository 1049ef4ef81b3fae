// The app's script. It runs inside a jsdom window, with its own React, store and clock.
import { StrictMode } from 'react';
import { hydrateRoot, type Root } from 'react-dom/client';
import * as library from 'react-keyed-cache';
import { Page, type PageProps } from './page';

let root: Root | undefined;

const app = {
  ...library,
  /** Hydrates the page the first time, and renders it with new props after that. */
  render(props: PageProps, onRecoverableError: (error: unknown) => void): void {
    const page = (
      <StrictMode>
        <Page {...props} />
      </StrictMode>
    );
    if (root) root.render(page);
    else root = hydrateRoot(document.getElementById('root')!, page, { onRecoverableError });
  },
};

/** What the script leaves on the window. */
export type App = typeof app;

Object.assign(window, { app });

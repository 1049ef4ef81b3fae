import { createElement, Suspense, type ComponentProps, type FunctionComponent } from 'react';
import { createRoot } from 'react-dom/client';
import { cache } from 'react-keyed-cache';
import { persist, webStorage } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';
import * as backend from './backend';
import { scenes } from './scenes';

type Scenes = typeof scenes;

const errors: string[] = [];
addEventListener('error', ({ message }) => errors.push(message));
addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)));
console.error = (...parts) => errors.push(parts.join(' '));

const root = createRoot(document.getElementById('root')!, { onCaughtError: () => {} });

const app = {
  ...backend,
  cache,
  errors,
  persist,
  syncTabs,
  webStorage,
  show<Name extends keyof Scenes>(name: Name, props: ComponentProps<Scenes[Name]>) {
    const scene = createElement(scenes[name] as FunctionComponent, props as object);
    root.render(<Suspense fallback="loading">{scene}</Suspense>);
  },
};

/** What the tests reach as the global `app`. */
export type App = typeof app;

Object.assign(window, { app });

import { createContext, useContext, type Context } from 'react';
import { fitForServer } from '../requests/request';
import { getScopes } from '../requests/scope';
import { getShared } from '../store/shared';
import type { Store } from '../store/state';
import { optionalExport } from '../suspense/react-exports';
import { isServer, required, StoreContext } from './context';

// `cache.get` or a `cached` function in a component's body is no hook, and React has no public way to
// tell it which tree is rendering. So this reads two internals that have stood since React 16.3.

interface Internals {
  H?: object | null;
  ReactCurrentDispatcher?: { current: object | null };
}

/** Where a context keeps its value: each kind of renderer uses one of these. */
const FIELDS = { _currentValue: '_currentValue', _currentValue2: '_currentValue2' };

/** Returns the dispatcher of the render on the stack, if there is one. */
function getDispatcher(): object | null | undefined {
  const internals =
    optionalExport<Internals>('__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE') ??
    optionalExport<Internals>('__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED');
  return internals?.H ?? internals?.ReactCurrentDispatcher?.current;
}

/** Whether a dispatcher is the one that a client renderer leaves behind, on which every hook throws. */
function isIdle(dispatcher: object): boolean {
  const { useState, useRef } = dispatcher as Record<string, unknown>;
  return useState === useRef;
}

/** The field that each renderer was seen to use. */
const fields = new WeakMap<object, string | undefined>();

/** Returns the dispatcher of the server render on the stack, if there is one. */
function getServerDispatcher(): object | undefined {
  const dispatcher = isServer() && getDispatcher();
  return dispatcher && !isIdle(dispatcher) ? dispatcher : undefined;
}

/** A component may fill a new store before a provider takes it, and a prerender forbids `Date.now()`. */
function fitIfRendering(store: Store): void {
  if (getServerDispatcher()) fitForServer(store);
}

function findRenderStore(): Store | undefined {
  const dispatcher = getServerDispatcher();
  if (!dispatcher) return;
  // The dispatcher's own `readContext` would log an error inside `useMemo` or a state initializer.
  const field = fields.get(dispatcher);
  const values = StoreContext as unknown as Record<string, Store | undefined>;
  return required(field ? values[field] : undefined);
}

function startFinding(): Context<string | undefined> {
  if (isServer()) {
    getScopes().renders.set(createContext, findRenderStore);
    (getShared().onCreate ??= new Map()).set(createContext, fitIfRendering);
  }
  return Object.assign(createContext<string | undefined>(undefined), FIELDS);
}

/** Answers `useContext` with the name of the field that was read. Making it starts the search above. */
const FieldContext = /* @__PURE__ */ startFinding();

/** Lets direct calls in the bodies of components find the provider above them, on a server. */
export function useRenderScope(): void {
  const field = useContext(FieldContext);
  const dispatcher = isServer() && getDispatcher();
  if (dispatcher) fields.set(dispatcher, field);
}

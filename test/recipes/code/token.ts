import { cached, loadContext } from 'react-keyed-cache';

let token = '';
let refreshing: Promise<void> | undefined;

async function refreshToken(): Promise<void> {
  const response = await fetch('/api/token', { method: 'POST' });
  if (!response.ok) throw new Error(`Token: status ${response.status}`);
  token = await response.text();
}

async function getJson<Body>(path: string, signal: AbortSignal): Promise<Body> {
  const send = () => fetch(path, { signal, headers: { Authorization: `Bearer ${token}` } });
  const sentToken = token;
  let response = await send();
  if (response.status === 401) {
    // Requests that fail together share one refresh, and a late one finds the token already new.
    if (token === sentToken) refreshing ??= refreshToken().finally(() => (refreshing = undefined));
    await refreshing;
    response = await send();
  }
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  return response.json();
}

export const getInvoice = cached('invoice', (id: number) =>
  getJson<{ total: number }>(`/api/invoices/${id}`, loadContext().signal),
);

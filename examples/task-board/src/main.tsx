import './ui/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { setUpCache } from './data/setup';
import { App } from './shell/App';
import { BackendControls } from './shell/BackendControls';

// In a chunk of its own, as msw is larger than the app and no part of it.
const { startBackend } = await import('../../../mocks/browser');
const backend = await startBackend();

setUpCache();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <BackendControls backend={backend} />
    <App />
    {/* Without `enabled`, a production build leaves the devtools out. */}
    <CacheDevtools enabled />
  </StrictMode>,
);

import './ui/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { startBackend } from '../../../mocks/browser';
import { App } from './shell/App';
import { BackendControls } from './shell/BackendControls';

const backend = await startBackend();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <BackendControls backend={backend} />
    <App />
  </StrictMode>,
);

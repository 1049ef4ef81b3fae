import { hydrateRoot } from 'react-dom/client';
import { cache, hydrateStream } from 'react-keyed-cache';
import '../../notes-backend/style.css';
import { App } from './App';

hydrateStream(cache);
hydrateRoot(document, <App user={Number(document.documentElement.dataset.user)} />);

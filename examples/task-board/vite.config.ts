import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { mockServiceWorker } from '../../mocks/vite-plugin.ts';

export default defineConfig({
  base: './',
  plugins: [react(), mockServiceWorker()],
});

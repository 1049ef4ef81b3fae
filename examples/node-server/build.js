import { build } from 'esbuild';

const common = {
  bundle: true,
  format: 'esm',
  outdir: 'dist',
  define: { 'process.env.NODE_ENV': '"production"' },
  // In place of tsconfig.json, whose paths lead to the package's source rather than the installed copy.
  tsconfigRaw: { compilerOptions: { jsx: 'react-jsx' } },
};

await build({ ...common, entryPoints: ['src/client.tsx'], minify: true });
await build({
  ...common,
  entryPoints: ['src/server.tsx'],
  platform: 'node',
  // React's server build is CommonJS, and requires Node's own modules.
  banner: {
    js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
  },
});

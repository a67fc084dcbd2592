import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { defineConfig } from 'vite';

/** The daemon serves NAME.gz where there is one, and so never compresses on its control thread. */
const precompress = {
  name: 'precompress',
  writeBundle({ dir }, bundle) {
    for (const path of Object.keys(bundle).map((name) => join(dir, name))) {
      writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 9 }));
    }
  },
};

export default defineConfig({
  // Relative addresses let a reverse proxy serve the console under any path.
  base: './',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    modulePreload: false,
    rolldownOptions: {
      input: ['index.html', 'setup.html'].map((page) => join(import.meta.dirname, page)),
    },
  },
  plugins: [precompress],
});

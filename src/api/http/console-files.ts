import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { FastifyInstance } from 'fastify';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

const NOT_BUILT = `<!doctype html>
<html lang="en">
<title>Boresight</title>
<h1>Boresight</h1>
<p>The daemon is running, but its console has not been built. Run <code>npm run build</code>.</p>
<p><a href="api/v1/state">State</a>, <a href="api/v1/openapi.json">API</a>, <a href="metrics">metrics</a></p>
</html>`;

/** No segment of a path may begin with a dot, so no path can lead out of the folder. */
const isPlainPath = (path: string): boolean =>
  path.split('/').every((part) => /^\w[\w.-]*$/.test(part));

export function addConsoleFiles(app: FastifyInstance, folder: string, home = 'index.html'): void {
  const read = (path: string): Promise<Buffer | undefined> =>
    readFile(join(folder, path)).catch(() => undefined);

  app.get<{ Params: { '*': string } }>('/*', async (request, reply) => {
    const path = request.params['*'] || home;
    const type = TYPES[extname(path)];
    if (type === undefined || !isPlainPath(path)) return reply.callNotFound();
    const takesGzip = /\bgzip\b/.test(request.headers['accept-encoding'] ?? '');
    const packed = takesGzip ? await read(`${path}.gz`) : undefined;
    const content = packed ?? (await read(path)) ?? (path === home ? NOT_BUILT : undefined);
    if (content === undefined) return reply.callNotFound();
    if (packed) reply.header('content-encoding', 'gzip');
    // An asset's name holds a hash of its content, so browsers may cache it for good.
    if (path.startsWith('assets/')) reply.header('cache-control', 'max-age=31536000, immutable');
    return reply.type(type).header('vary', 'accept-encoding').send(content);
  });
}

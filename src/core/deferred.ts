import { createRequire } from 'node:module';

/**
 * Stands in for a module, and loads it when one of its exports is first asked for. The build puts
 * this in place of each import that is marked as deferred; see scripts/defer-imports.mjs.
 */
export function deferred(importer: string, path: string): object {
  let exports: Record<PropertyKey, unknown> | undefined;
  return new Proxy(
    {},
    {
      get(_, name) {
        exports ??= createRequire(importer)(path) as Record<PropertyKey, unknown>;
        return exports[name];
      },
    },
  );
}

import { preload } from './other-node.js';

/**
 * An environment in which `action` runs just before each of these calls of node:fs on a path that
 * matches. `action` is code, and may use `fs` and `fail(code)`.
 */
export function beforeFileCall(methods: string[], path: RegExp, action: string) {
  const code = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    for (const method of ${JSON.stringify(methods)}) {
      const original = fs[method];
      const fail = (code) => { throw Object.assign(new Error(code), { code, syscall: method }); };
      fs[method] = (...args) => {
        const paths = typeof args[0] === 'number' ? [fs.readlinkSync('/proc/self/fd/' + args[0])] : args;
        if (paths.some((one) => ${path}.test(one))) { ${action} }
        return original(...args);
      };
    }
    syncBuiltinESMExports();`;
  return { env: { NODE_OPTIONS: preload(code) } };
}

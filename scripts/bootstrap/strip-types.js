import { readFileSync } from 'node:fs';
import { registerHooks, stripTypeScriptTypes } from 'node:module';

const root = new URL('../..', import.meta.url).href;

/**
 * Node runs TypeScript anywhere but under node_modules. With this it does there too, so the package
 * is the checkout's own files, and installs from git with no build.
 */
export function stripOwnTypes() {
  registerHooks({
    load(url, context, nextLoad) {
      if (!url.startsWith(root) || !url.endsWith('.ts')) return nextLoad(url, context);
      const source = stripQuietly(readFileSync(new URL(url), 'utf8'));
      return { format: 'module', source, shortCircuit: true };
    },
  });
}

/**
 * Node warns that the function is experimental, which is nothing that a user can act on.
 * @param {string} code
 */
function stripQuietly(code) {
  const emitWarning = process.emitWarning.bind(process);
  process.emitWarning = () => undefined;
  try {
    return stripTypeScriptTypes(code);
  } finally {
    process.emitWarning = emitWarning;
  }
}

function tryReadingNodeEnv(): boolean {
  try {
    void process.env.NODE_ENV;
    return true;
  } catch {
    return false;
  }
}

/**
 * False where nothing defines `process.env.NODE_ENV`, as in a page that loads dist/ with no bundler.
 * `typeof process` would not do: Vite's dev server replaces the expression and defines no `process`.
 */
export const canReadNodeEnv: boolean = /* @__PURE__ */ tryReadingNodeEnv();

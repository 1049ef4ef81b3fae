/** One tab of a browser. */
export interface Tab {
  /**
   * Runs a function in the page and awaits it. It cannot close over the test's variables, and its
   * arguments and result are JSON data.
   */
  evaluate<Args extends unknown[], Result>(
    fn: (...args: Args) => Result,
    ...args: Args
  ): Promise<Awaited<Result>>;
  /** Loads another page, and waits for its `load` event. */
  goto(url: string): Promise<unknown>;
  reload(): Promise<unknown>;
}

/** A tab as an engine's own protocol offers it. */
export interface DriverTab extends Omit<Tab, 'evaluate'> {
  /** Evaluates an expression whose value is a promise. */
  evaluate(expression: string): Promise<unknown>;
  close(): Promise<unknown>;
}

/** A running browser. Its tabs share one profile, so those of one origin share their storage. */
export interface Driver {
  newPage(): Promise<DriverTab>;
  close(): Promise<unknown>;
}

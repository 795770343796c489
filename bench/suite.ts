/** Each file in suites/ exports one of these as `suite`, and is named for it. */
export interface Suite {
  summary: string;
  /** Prints its figures, and returns whether they meet their targets. */
  run(context: Context): boolean | Promise<boolean>;
}

export interface Context {
  /** An empty folder, removed afterwards. */
  folder: string;
  /** Each time is the best of this many. */
  runs: number;
  /** Whether a workload of this name was asked for. */
  wants(name: string): boolean;
  /** A DOS command line, and the folder that has its program and files. */
  outside: { folder: string; command: string } | undefined;
}

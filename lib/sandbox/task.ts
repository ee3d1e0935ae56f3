/** What the host tells a guest to do, in its first frame. */
export interface GuestTask {
  /** The URL of the script. */
  script: string;
  /** The URLs of the plugins to use first. */
  plugins: string[];
  /** Whether the guest may load the script without the host. */
  standsAlone: boolean;
  /** The label files. */
  labels?: string[];
  /** Instead of running the script, check its files against its mod's rules. */
  check?: { rules: string; files: { file: string; before?: string }[] };
}

/** A script, or a mod's folder, with its paths full and real. */
export interface Mod {
  entry: string;
  /** Whether it is a script by itself, with no manifest. */
  isLone?: boolean;
  /** The folder that it may import from. */
  folder: string;
  plugins: string[];
  rules?: string;
}

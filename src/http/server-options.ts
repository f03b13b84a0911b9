export interface ServerOptions {
  host: string;
  port: number;
  /** After this many days unseen, a tablet is a problem. */
  unseenDays?: number;
  /** Whether to take a free port when that one cannot be had. */
  orAnyPort?: boolean;
  /** Further names that a browser may use for this service. */
  allowedHosts: string[];
  tls?: { cert: Buffer; key: Buffer };
}

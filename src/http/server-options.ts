export interface ServerOptions {
  host: string;
  port: number;
  /** Further names that a browser may use for this service. */
  allowedHosts: string[];
  tls?: { cert: Buffer; key: Buffer };
}

import type { StoredNetwork } from './store-document.js';

/** An EAP entry that leaves phase 2 to the server is `other`, and so drift. An import may take it. */
export interface OpenPhase2 {
  /** The entry as it would read with MSCHAPv2. */
  withDefaultPhase2?: () => Partial<StoredNetwork>;
}

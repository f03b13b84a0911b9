import type { NetworkHealth } from '../../network-health/health.service.js';
import type { NetworkView } from '../../networks/network.view.js';

export interface ListedNetwork extends NetworkView {
  /** Only when the list was asked for with `health`. */
  health?: NetworkHealth;
}

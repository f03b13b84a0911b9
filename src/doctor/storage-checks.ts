import { toFailure } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { plural } from '../common/text.js';
import { openDatabase } from '../database/open.js';
import type { Check } from './doctor.js';

export async function checkStorage(settings: Settings): Promise<Check[]> {
  try {
    const { database, vault } = await openDatabase(settings);
    const { network, tablet } = database.client;
    const [networks, interrupted] = await Promise.all([
      network.count(),
      tablet.findMany({ where: { unfinished: { not: null } }, select: { serial: true } }),
    ]).finally(() => database.close());
    return [
      {
        subject: 'database',
        status: 'ok',
        message: `${database.location}, with ${plural(networks, 'network')}`,
      },
      {
        subject: 'key',
        status: 'ok',
        message: `${vault.keySource} opens it. Keep a copy somewhere safe.`,
      },
      ...interrupted.map(({ serial }): Check => ({
        subject: `tablet ${serial}`,
        status: 'warning',
        code: 'INTERRUPTED',
        message:
          'A run on it is not finished, so its Wi-Fi or Android may be stopped. If none is going on, "wifleet provision" finishes it.',
      })),
    ];
  } catch (error) {
    const failure = toFailure(error);
    return [
      {
        subject: failure.code.startsWith('KEY_') ? 'key' : 'database',
        status: 'failed',
        ...failure,
      },
    ];
  }
}

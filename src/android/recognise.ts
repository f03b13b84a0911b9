import type { Recognise } from '../adb/find-again.js';
import type { AdbLink } from '../adb/link.js';
import type { Deadlines } from '../common/deadlines.js';
import { type Probe, probeTablet } from './probe.js';

/** The id of a tablet's storage chip, or `null` if it cannot be had just now. It takes root. */
export async function readHardwareId(link: AdbLink, deadlines: Deadlines): Promise<string | null> {
  const probe = await probeTablet(link, deadlines).catch(() => undefined);
  return probe?.hardwareId ?? null;
}

/** Knows a probed tablet again among others that have its serial. */
export function recogniser(
  { hardwareId }: Pick<Probe, 'hardwareId'>,
  deadlines: Deadlines,
): Recognise<AdbLink> | undefined {
  if (hardwareId === null) return undefined;
  return async (link) => {
    const found = await readHardwareId(link, deadlines);
    return found === null ? undefined : found === hardwareId;
  };
}

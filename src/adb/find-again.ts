import { type Attachment, hasPort, pluggingKey, stateProblem } from './attachment.js';

/** Whether a device is the tablet that was lost; `undefined` while it cannot tell. */
export type Recognise<Device> = (device: Device) => Promise<boolean | undefined>;

/** Gives a function that picks a lost tablet out of each new listing, once it is usable. */
export function finderOf(
  lost: Attachment,
  recognise?: Recognise<Attachment>,
): (listed: Attachment[]) => Promise<Attachment | undefined> {
  const strangers = new Set<string>();
  const find = async (listed: Attachment[]): Promise<Attachment | undefined> => {
    const namesakes = listed.filter(({ address }) => address === lost.address);
    const usable = namesakes.filter(({ state }) => !stateProblem(state));
    if (!lost.sharesAddress && namesakes.length <= 1) return usable[0];
    if (hasPort(lost)) return usable.find(({ usbPath }) => usbPath === lost.usbPath);

    const isTwin = ({ transportId }: Attachment): boolean => lost.twinIds.includes(transportId);
    if (!recognise) {
      // If none of its twins was unplugged, the one remaining device must be the lost tablet.
      const rest = namesakes.filter((one) => !isTwin(one));
      const twinsStayed = namesakes.length - rest.length === lost.twinIds.length;
      return usable.find((one) =>
        rest.length === 1 && twinsStayed ? one === rest[0] : one.transportId === lost.transportId,
      );
    }
    // A restarted server numbers its devices afresh, so a twin's id may now be the lost one's.
    for (const candidate of usable.sort((a, b) => Number(isTwin(a)) - Number(isTwin(b)))) {
      const key = pluggingKey(candidate);
      const isSame = !strangers.has(key) && (await recognise(candidate));
      if (isSame) return candidate;
      if (isSame === false) strangers.add(key);
    }
    return undefined;
  };
  return async (listed) => {
    const found = await find(listed);
    if (!found || found.sharesAddress || !lost.sharesAddress) return found;
    // Its twins are out for now. Its serial would select one of them if the two changed places.
    const selector = found.transportId ? `transport-id:${found.transportId}` : lost.selector;
    return { ...found, sharesAddress: true, twinIds: lost.twinIds, selector };
  };
}

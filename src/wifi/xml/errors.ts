import { WifleetError } from '../../common/errors.js';

/** `cause` never quotes the file, which holds passwords. */
export function unparseable(cause: string): WifleetError {
  return new WifleetError(
    'STORE_UNPARSEABLE',
    `WifiConfigStore.xml cannot be read: ${cause}. Use a good copy of the file, roll the tablet back, or save a network in the tablet's settings so that Android writes the file anew.`,
  );
}

export function unknownVersion(cause: string): WifleetError {
  return new WifleetError(
    'STORE_VERSION',
    `WifiConfigStore.xml ${cause}, so editing it could erase every network. Update the tablet and wifleet, or set this tablet up by hand.`,
  );
}

export function binaryStore(): WifleetError {
  return new WifleetError(
    'STORE_BINARY',
    'WifiConfigStore.xml is binary XML (ABX), which wifleet cannot edit. Set this tablet up by hand. To import the file, convert it with abx2xml first.',
  );
}

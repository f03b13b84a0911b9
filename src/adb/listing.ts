/** One line of `host:devices-l`. */
export interface ListedDevice {
  address: string;
  state: string;
  /** The USB port as adb prints it, with or without `usb:`. Windows and TCP give none. */
  devicePath: string | null;
  model: string;
  transportId: string | null;
}

const STATES = [
  'device',
  'recovery',
  'offline',
  'connecting',
  'authorizing',
  'unauthorized',
  'bootloader',
  'sideload',
  'rescue',
  'host',
  'detached',
  'unknown',
  String.raw`no permissions(?: \(.*?\))?(?:; see \[.*?\])?`,
].join('|');
const PORT = String.raw`usb:\S+|\d+-[\d.]+`;
const FIELDS = '(?<fields> [a-z_]+:.*)?';

// Nothing in a line is quoted, and the address can hold spaces (append_transport in transport.cpp).
// So the state is the first known word after which only a port and fields follow.
const KNOWN_FORM = new RegExp(
  String.raw`^(?<address>.+?)\s+(?<state>${STATES})(?: (?<path>${PORT}))?${FIELDS}$`,
  's',
);
/** For a state or a form of port that a later adb brings. */
const ANY_FORM =
  /^(?<address>\S+)\s+(?<state>\S+)(?: (?<path>usb:\S+|[^\s:]+(?!\S)))?(?<fields>.*)$/s;

export function parseListing(text: string): ListedDevice[] {
  return text.split('\n').flatMap((line) => {
    const parts = (KNOWN_FORM.exec(line) ?? ANY_FORM.exec(line))?.groups;
    if (!parts) return [];
    const { address = '', state = '', path = null, fields = '' } = parts;
    return {
      address,
      state: state.startsWith('no permissions') ? 'no permissions' : state,
      devicePath: path,
      model: / model:(\S+)/.exec(fields)?.[1]?.replaceAll('_', ' ') ?? '',
      transportId: /.* transport_id:(\d+)/.exec(fields)?.[1] ?? null,
    };
  });
}

type LoginField = 'ssid' | 'password' | 'identity';

/** What a management service or a template fills in later, wherever it stands in a value. */
const ANYWHERE =
  /\$\{ *[A-Za-z_][\w.:/ -]{0,99}\}|\{\{(?: *[A-Za-z_.$]| +\d)[^{}]{0,99}\}\}|<%=[^%]{1,99}%>|\$FLEET_(?:SECRET|VAR)_\w/;
/** These are variables only as a whole value, since a password may well hold $ or %. */
const WHOLE =
  /^(?:\$[A-Z][A-Z\d]*(?:_[A-Z\d]+)+|\$(?:USERNAME|PASSWORD|EMAIL|SERIALNUMBER|UDID|(?:COMPUTER|DEVICE)NAME)|\$\([A-Za-z_][\w.]*\)|\$env:\w+|#\{[A-Za-z_][\w.]*\}|%[A-Za-z_]+%|%[A-Za-z]+_\w+%|(__|@@)[A-Z]+(?:_[A-Z\d]+)+\1)$/;
/** A password could have these forms, so the name must also say what it stands for. */
const NAMES_A_SECRET =
  /^(?:\$|\{(?=.*\}$))(?:device|custom)?_?(?:wi_?fi|wlan|wpa2?|ssid)?_?(?:pass(?:word|phrase)|psk|key|secret)\}?$/i;
/** No user name has these by chance. */
const IN_IDENTITY = /(?<![\w$])\$[A-Z_]{2,}|%\w+%|\{[A-Za-z]\w*\}/;

export function holdsVariable(text: string, field: LoginField): boolean {
  return (
    [ANYWHERE, WHOLE, NAMES_A_SECRET].some((form) => form.test(text)) ||
    (field === 'identity' && IN_IDENTITY.test(text))
  );
}

export function findVariable(
  values: Record<LoginField, string | undefined>,
): LoginField | undefined {
  return (['ssid', 'password', 'identity'] as const).find((field) =>
    holdsVariable(values[field] ?? '', field),
  );
}

/** The reason for leaving such an entry out. It does not quote the variable, which could be a password. */
export function variableReason(field: LoginField): string {
  return `its ${field === 'ssid' ? 'SSID' : field} is a variable, which only a management service can fill in. Put the real value in its place.`;
}

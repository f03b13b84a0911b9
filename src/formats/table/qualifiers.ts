// An export of a Wi-Fi controller has columns that hold no field, yet change what a row means.
import { simplify } from '../../spreadsheet/headers/simplify.js';
import type { TableRow } from '../../spreadsheet/table.js';
import type { Security } from '../../wifi/network.js';
import type { ImportColumn } from '../source.js';
import { readFlag, readSecurity } from './words.js';

/** The positions of such columns. */
export interface Qualifiers {
  /** Each says whether the network is in use. */
  switches: { position: number; isInverted: boolean }[];
  /** Each may say "WPA3 only" or "WEP" beside a security that says only "PSK". */
  versions: number[];
  /** Yes or no: it offers WPA3, and it offers WPA2 beside that. */
  wpa3: number[];
  transition: number[];
}

const SWITCH = /^(?:is|ssid|wlan|wifi|network)*(?:enabled?|disabled?)$/;
/** In an office's sheet, these are as likely to be about the tenancy. */
const JSON_SWITCH = /^(?:is|admin|ssid|wlan)*(?:active|status|state)$/;
const VERSION =
  /^(?:auth|security)?(?:wpa(?:encryption)?(?:mode|versions?|type)|pairwise|encryptionmode)$/;
const WPA3 = /^(?:auth|security)?(?:is|enable|use)?(?:wpa3|sae)(?:only|support(?:ed)?|enabled?)?$/;
const TRANSITION = /^(?:auth|security)?(?:wpa3|sae)?transition(?:mode)?(?:enabled?)?$/;

export function findQualifiers(columns: readonly ImportColumn[], isJson: boolean): Qualifiers {
  const words = columns.map(({ field, header }) => (field ? '' : simplify(header)));
  const where = (header: RegExp): number[] =>
    words.flatMap((word, position) => (header.test(word) ? [position] : []));
  return {
    switches: [...where(SWITCH), ...(isJson ? where(JSON_SWITCH) : [])].map((position) => ({
      position,
      isInverted: words[position]?.includes('disable') ?? false,
    })),
    versions: where(VERSION),
    wpa3: where(WPA3),
    transition: where(TRANSITION),
  };
}

export function isSwitchedOff({ cells }: TableRow, { switches }: Qualifiers): boolean {
  return switches.some(({ position, isInverted }) => {
    const text = cells[position]?.trim() ?? '';
    return (
      /^(?:disabled|inactive|down)$/i.test(text) ||
      (/\w/.test(text) && readFlag(text) === isInverted)
    );
  });
}

/** The security of a row, once these columns have had their say. `undefined` stands for a shared key. */
export function qualifiedSecurity(
  security: Security | undefined,
  { cells }: TableRow,
  { versions, wpa3, transition }: Qualifiers,
): Security | undefined {
  const isOn = (position: number): boolean => readFlag(cells[position] ?? '') === true;
  const said = versions.map((position) => readSecurity(cells[position] ?? ''));
  if (security === 'wpa2' && said.includes('wep')) return 'wep';
  const isOnlyWpa3 =
    (said.includes('wpa3') || said.includes('eap-wpa3') || wpa3.some(isOn)) &&
    !transition.some(isOn);
  if (!isOnlyWpa3) return security;
  if (security === 'eap') return 'eap-wpa3';
  return security === undefined || security === 'wpa2' ? 'wpa3' : security;
}

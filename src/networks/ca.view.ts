import { WifleetError } from '../common/errors.js';
import { type Ca, expiryWarning, notAuthorityWarning, readCa } from '../wifi/certificate.js';

export interface CaView extends Omit<Ca, 'pem' | 'lacksAuthority'> {
  /** If it is not a CA's, or from 30 days before it expires. */
  warning: string | null;
}

export interface CaFileView extends CaView {
  /** What a network's `caCert` takes. */
  pem: string;
}

export function toCaView({ pem, lacksAuthority, ...summary }: Ca): CaView {
  const network = { options: { caCert: pem } };
  return {
    ...summary,
    warning: notAuthorityWarning(network) ?? expiryWarning(network, new Date()) ?? null,
  };
}

export function toCaFileView(file: Uint8Array): CaFileView {
  const { value: ca, fault } = readCa(file);
  if (!ca) throw new WifleetError('INVALID_INPUT', `This file cannot be the CA: ${fault}`);
  return { ...toCaView(ca), pem: ca.pem };
}

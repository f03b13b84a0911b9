import { type AsnType, Constructed, fromBER, OctetString } from 'asn1js';
import { MAX_IMPORT_BYTES } from '../../spreadsheet/limits.js';
import { wrongFormat } from '../../spreadsheet/problems.js';

/** Down from ContentInfo: [0], SignedData, encapContentInfo, [0], eContent (RFC 5652, 5.1). */
const TO_CONTENT = [1, 0, 2, 1, 0];
const LIMITS = { parseEmbedded: false, maxContentLength: MAX_IMPORT_BYTES, maxNodes: 30_000 };

/** What a CMS signature wraps. The signature is not checked: the admin chose the file. */
export function signedContent(bytes: Buffer): Buffer {
  const content = TO_CONTENT.reduce<AsnType | undefined>(
    (parent, index) => (parent instanceof Constructed ? parent.valueBlock.value[index] : undefined),
    decode(bytes),
  );
  if (content instanceof OctetString) return Buffer.from(content.getValue());
  throw wrongFormat(
    'The file is signed or encrypted, and no profile can be read from it. Export the profile again, unsigned.',
  );
}

function decode(bytes: Buffer): AsnType | undefined {
  try {
    const { offset, result } = fromBER(new Uint8Array(bytes), LIMITS);
    return offset < 0 ? undefined : result;
  } catch {
    return undefined;
  }
}

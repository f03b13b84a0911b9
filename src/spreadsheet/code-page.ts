/**
 * Any bytes decode as windows-1252, so only the look of the result tells another code page. These
 * are what Chinese, Cyrillic, Central European, DOS and old Mac text turn into.
 */
const STRAY_SIGNS = [
  /[\u0080-\u009f\ufffdƒˆ˜‚†‡‰¦¨¯¸¶¹Ÿ]/,
  // A sign in the middle of a word, or a capital at its end.
  /\p{L}[¤¬±³¼½¾¿¡ºª„“”‹›×÷¢¥«»…•]\p{Ll}/u,
  /\p{L}[¤±¼¾„¥¿]|[¤¬±³¼¾¥]\p{L}/u,
  /[a-z][À-ÞŠŽŒ](?![a-z])|[A-Za-z][ŠŽ][a-z]/,
  // A Hebrew, Greek or Cyrillic letter that numbers a flat. A lone à or è does not end a name.
  /[\s,;"][à-öø-ÿ](?=[.,;"\t\r\n])/,
  // Hungarian ő. Portuguese has õ only before e.
  /õ[a-df-z\s,;"]/,
];

/** Accented letters that stand side by side in some Western language. */
const NEIGHBOURS =
  /^(?:[äöüß]+|[åäö]+|[æøå]+|[áéíóúñü]+|[éèê]+|[éàú]?ç[ãõàéâúáíóô]?|éï|[áéíóúýæöø]?[ðþ][áéíóúýæöø]?)$/;
const ACCENTED_RUN = /[À-ÖØ-öø-ÿŠšŽžŒœ]{2,}/g;
/** Half of a two-byte character is often a sign, and the other half a capital or another sign. */
const DOUBLE_BYTE = /(?<![A-Za-z])[À-Þ][¢-ª¬-³µ-º¼-¿]|[¢-ª¬-¿][À-Þ](?![A-Za-z])|[¡-¿]{3}/;

/** Whether text that was decoded as windows-1252 reads like a Western European language. */
export function looksWestern(text: string): boolean {
  if (DOUBLE_BYTE.test(text) || STRAY_SIGNS.some((sign) => sign.test(text))) return false;
  // Turkish has its own letters in the places of these Icelandic ones.
  if (/[ðþýÐÞÝ]/.test(text) && !/[áéíóúæÁÉÍÓÚÆ]/.test(text)) return false;
  // Hungarian ű is in the place of French û, and French has none of these accents.
  if (text.includes('û') && /[áíóú]/.test(text)) return false;
  return (text.match(ACCENTED_RUN) ?? []).every((run) => NEIGHBOURS.test(run.toLowerCase()));
}

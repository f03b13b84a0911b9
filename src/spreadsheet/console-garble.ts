import { isUtf8 } from 'node:buffer';

/** The upper halves of code pages 437 and 850, through which a Windows console reads a program's output. */
const UPPER_HALVES = [
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0',
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
];
const LONGEST_VALUE = 1000;
const LATIN_ONLY = /^[\p{ASCII}\p{Script=Latin}]*$/u;
/** A run of real accented letters can be valid UTF-8 by chance, but gives one stray letter. */
const CONVINCING = /[\u2000-\u21ff]|\P{ASCII}{2}/u;

/** Whether this is UTF-8 that was read in such a code page, as "Caf├⌐" is. */
export function isConsoleGarbled(text: string): boolean {
  if (text.length > LONGEST_VALUE || !/\P{ASCII}{2}/u.test(text)) return false;
  return UPPER_HALVES.some((half) => {
    // A sign that the code page lacks becomes 0xff, which UTF-8 never has.
    const toByte = (sign: string): string =>
      String.fromCharCode(half.includes(sign) ? 0x80 + half.indexOf(sign) : 0xff);
    const bytes = Buffer.from(text.replace(/\P{ASCII}/gu, toByte), 'latin1');
    return isUtf8(bytes) && (!LATIN_ONLY.test(text) || CONVINCING.test(bytes.toString()));
  });
}

/** Goes on from "it is". */
export const SCANNER_HISTORY =
  "a QR scanner's history. Save only the text of its codes, which begins with WIFI:, one to a line.";

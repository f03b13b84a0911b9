/** Spreadsheets in East Asian locales also start a formula at the full-width signs. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** Saves a table that is already on the page, as a file that Excel opens and in which no cell runs. */
export function downloadCsv(fileName: string, rows: string[][]): void {
  const toCell = (text: string): string =>
    `"${FORMULA.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;
  const lines = rows.map((cells) => `${cells.map(toCell).join(',')}\r\n`);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(['\ufeff', ...lines], { type: 'text/csv' }));
  link.download = fileName;
  link.click();
  URL.revokeObjectURL(link.href);
}

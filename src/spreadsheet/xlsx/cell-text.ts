import type { XmlVisitor } from './archive.js';

/** Gathers the text of a cell or a shared string, over all its runs and without phonetic guides. */
export class CellText implements XmlVisitor {
  private gathered: string | undefined;
  private inValue = false;
  private inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
    this.inValue = (name === 't' || name === 'v') && !this.inGuide;
    if (this.inValue) this.gathered ??= '';
  }

  text(text: string): void {
    if (this.inValue) this.gathered = (this.gathered ?? '') + text;
  }

  close(name: string): void {
    if (name === 'rPh') this.inGuide = false;
    this.inValue = false;
  }

  /** What was gathered since the last call; `undefined` if there was no value at all. */
  take(): string | undefined {
    const text = this.gathered;
    this.gathered = undefined;
    // Excel writes a character that XML cannot carry as _xHHHH_.
    return text?.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  }
}

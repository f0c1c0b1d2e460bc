// $TRANSLATE on bytes. A program uses a few tables again and again, so they are kept.

const REMOVED = -1;
const TABLES_KEPT = 8;
/** Past this length, a buffer is quicker than joining parts. */
const SHORT_TEXT = 24;

interface Table {
  from: string;
  to: string;
  codes: Int16Array;
}

export class Translations {
  private readonly tables: Table[] = [];
  private oldest = 0;
  private buffer = Buffer.allocUnsafe(1024);

  apply(text: string, from: string, to: string): string {
    const codes = this.codesFor(from, to);
    let at = 0;
    while (at < text.length && codes[text.charCodeAt(at)] === text.charCodeAt(at)) at++;
    if (at === text.length) return text;
    if (text.length - at > SHORT_TEXT) return this.throughBuffer(text, codes);
    let translated = text.slice(0, at);
    for (; at < text.length; at++) {
      const code = codes[text.charCodeAt(at)]!;
      if (code !== REMOVED) translated += String.fromCharCode(code);
    }
    return translated;
  }

  private throughBuffer(text: string, codes: Int16Array): string {
    if (this.buffer.length < text.length) this.buffer = Buffer.allocUnsafe(text.length * 2);
    const { buffer } = this;
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      const code = codes[text.charCodeAt(at)]!;
      if (code !== REMOVED) buffer[length++] = code;
    }
    return buffer.toString("latin1", 0, length);
  }

  private codesFor(from: string, to: string): Int16Array {
    for (const table of this.tables) if (table.from === from && table.to === to) return table.codes;
    const codes = this.tables[this.oldest]?.codes ?? new Int16Array(256);
    for (let code = 0; code < 256; code++) codes[code] = code;
    for (let at = from.length - 1; at >= 0; at--)
      codes[from.charCodeAt(at)] = at < to.length ? to.charCodeAt(at) : REMOVED;
    this.tables[this.oldest] = { from, to, codes };
    this.oldest = (this.oldest + 1) % TABLES_KEPT;
    return codes;
  }
}

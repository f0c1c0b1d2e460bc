/**
 * The items of one line of CSV, as leniently as QM reads them: only a quote that begins an item protects
 * delimiters, a doubled quote is a quote, and any other quote is dropped. A null delimiter splits nothing.
 */
export function splitCsv(line: string, delimiter = ","): string[] {
  const mark = delimiter[0];
  const items: string[] = [];
  for (let at = 0; at <= line.length; at++) {
    const end = mark === undefined ? -1 : line.indexOf(mark, at);
    const plain = end < 0 ? line.slice(at) : line.slice(at, end);
    if (mark !== '"' && !plain.includes('"')) {
      items.push(plain);
      at += plain.length;
      continue;
    }
    let quoted = line[at] === '"';
    let item = "";
    if (quoted) at++;
    for (; at < line.length && (quoted || line[at] !== mark); at++) {
      if (line[at] !== '"') item += line[at];
      else if (line[at + 1] === '"') item += line[++at];
      else if (line[at + 1] === mark) quoted = false;
    }
    items.push(item);
  }
  return items;
}

/** An item of a line of CSV: in quotes if it needs them, or if they are wanted. */
export function csvItem(item: string, delimiter: string, wantsQuotes: boolean): string {
  const isQuoted = wantsQuotes || item.includes(delimiter) || /["\r\n]/.test(item);
  return isQuoted ? `"${item.replaceAll('"', '""')}"` : item;
}

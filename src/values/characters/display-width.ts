// How many columns text takes. As in QM, a character takes two if it is wide and otherwise one.

/** No character before U+1100 is wide, and nor are the five displaced letters. */
const MAYBE_WIDE = /[\u1100-\uf8fa\uf900-\uffff]/;

/** The blocks that Unicode's East Asian Width property calls wide or full width. */
const WIDE_SCRIPT =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u3247\u3250-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f2ff}\u{20000}-\u{3fffd}]/u;

/** A flag is two regional indicators, of one column each. */
const WIDE_EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;

const widthOf = (character: string): number =>
  WIDE_SCRIPT.test(character) || WIDE_EMOJI.test(character) ? 2 : 1;

export function displayWidth(text: string): number {
  if (!MAYBE_WIDE.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += widthOf(character);
  return width;
}

/** The longest start of the text that fits in so many columns. */
export function cutToWidth(text: string, columns: number): string {
  if (!MAYBE_WIDE.test(text)) return text.slice(0, Math.max(columns, 0));
  let end = 0;
  for (const character of text) {
    columns -= widthOf(character);
    if (columns < 0) break;
    end += character.length;
  }
  return text.slice(0, end);
}

export const padToWidth = (text: string, columns: number): string =>
  text + " ".repeat(Math.max(columns - displayWidth(text), 0));

// A mask lays characters out: # * and % are places, each with an optional count, and the rest is literal.

/** The widest field or mask. A wider one is a bad code. */
export const MAX_FIELD_WIDTH = 1_000_000;

export type Mask = (text: string) => string;

interface Piece {
  /** What is shown where the data runs out. Null for a literal. */
  fill: string;
  places: number;
  literal: string;
}

const PIECE = /([#*%])(\d*)|\\([^]?)|[^#*%\\]+/g;

function parsePieces(mask: string, fill: string): Piece[] {
  return Array.from(mask.matchAll(PIECE), ([whole, place, count, escaped]) => {
    if (!place) return { fill: "", places: 0, literal: escaped ?? whole };
    return {
      fill: place === "#" ? fill : place === "%" ? "0" : "*",
      places: Number(count || 1),
      literal: "",
    };
  });
}

/** Data that does not fit is cut off: at its start if `fromRight`, otherwise at its end. */
export function parseMask(mask: string, fill: string, fromRight: boolean): Mask | undefined {
  const parsed = parsePieces(mask, fill);
  const total = parsed.reduce((sum, piece) => sum + piece.places, 0);
  if (total > MAX_FIELD_WIDTH) return undefined;
  const pieces: { blank: string; literal: string }[] = [];
  for (const { fill, places, literal } of parsed) {
    const last = pieces.at(-1);
    // ### is one piece, as #3 is.
    if (places > 0 && last?.blank[0] === fill) last.blank += fill.repeat(places);
    else pieces.push({ blank: fill.repeat(places), literal });
  }
  return (text) => {
    let result = "";
    // This is negative while the places in front of right-justified data are being filled.
    let at = fromRight ? text.length - total : 0;
    for (let index = 0; index < pieces.length; index++) {
      const { blank, literal } = pieces[index]!;
      if (blank === "") result += literal;
      else {
        const part = text.slice(Math.max(at, 0), Math.max(at + blank.length, 0));
        if (part.length === blank.length) result += part;
        else result += fromRight ? blank.slice(part.length) + part : part + blank.slice(part.length);
        at += blank.length;
      }
    }
    return result;
  };
}

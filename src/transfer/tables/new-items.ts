// The dictionary items that an import makes for columns that have none.
import { displayWidth } from "../../values/characters/display-width";
import { upcase } from "../../values/characters/letter-case";
import { FM, VM } from "../../values/marks";

const MAX_NAME_LENGTH = 63;
const MAX_WIDTH = 40;
const SYMBOLS: Readonly<Record<string, string>> = {
  "%": "PCT",
  "#": "NO",
  $: "USD",
  "£": "GBP",
  "€": "EUR",
  "+": "PLUS",
};

/** "Unit price (£)" becomes UNIT.PRICE. */
export const itemName = (title: string): string =>
  upcase(title.normalize("NFC"))
    .split(/[^\p{L}\p{M}\p{N}@_\uf8fb-\uf8ff]+/u)
    .filter(Boolean)
    .join(".")
    .slice(0, MAX_NAME_LENGTH);

/** Beside "Discount", "Discount %" becomes DISCOUNT.PCT. */
export function freeName(title: string, location: number, isTaken: (name: string) => boolean): string {
  const plain = itemName(title) || `F${location}`;
  const spelt = itemName(title.replace(/[%#$£€+]/g, (symbol) => ` ${SYMBOLS[symbol]} `));
  let name = isTaken(plain) ? spelt || plain : plain;
  for (let number = 2; isTaken(name); number++) name = `${plain.slice(0, MAX_NAME_LENGTH - 6)}.${number}`;
  return name;
}

/** Takes its format from the cells that it is shown. */
export class NewItem {
  private width: number;
  private numeric = true;
  private multivalued = false;

  constructor(
    readonly name: string,
    private readonly title: string,
    private readonly location: number,
  ) {
    this.width = Math.min(displayWidth(title), MAX_WIDTH);
  }

  see(cell: string): void {
    const values = cell.split(VM);
    this.multivalued ||= values.length > 1;
    this.numeric &&= values.every((value) => /^-?\d*(\.\d+)?$/.test(value));
    for (const value of values)
      if (this.width < MAX_WIDTH && value.length * 2 > this.width)
        this.width = Math.max(this.width, displayWidth(value));
  }

  get record(): string {
    const { width, numeric, multivalued } = this;
    const format = width >= MAX_WIDTH ? `${MAX_WIDTH}T` : `${width}${numeric ? "R" : "L"}`;
    const heading = this.title.replace(/[\r\n\xfb-\xff]+/g, VM);
    return ["D", this.location, "", heading, format, multivalued ? "M" : "S"].join(FM);
  }
}

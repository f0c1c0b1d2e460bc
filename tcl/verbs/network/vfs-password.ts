// Keeps the password of SET.VFS.SERVER, and the string of CREATE.KEY, out of whatever remembers or repeats a command.
import { splitWords } from "../../../src/session/commands/words";

const VERB = /(?:^|\s)SET[.-]VFS[.-]SERVER(?=\s)/i;
const KEY_STRING = /((?:^|\s)CREATE[.-]KEY\s+\S+\s+\S+)\s.*/is;
const SWITCH = /^(NO[.-]QUERY|TLS)$/i;
const OPTION_WITH_VALUE = /^(DATABASE|CA)$/i;
/** The server's name, its handler, its address and the user. */
const WORDS_BEFORE_PASSWORD = 4;

export const isServerOption = (word: string): boolean => SWITCH.test(word) || OPTION_WITH_VALUE.test(word);

/** Whether an address is a URL with a password in it. */
export const holdsPassword = (address: string): boolean => /:.*@/.test(address);

/** Any other command is given back as it is. Run again, this one asks for the password. */
export function withoutPassword(sentence: string): string {
  const verb = VERB.exec(sentence);
  if (!verb) return sentence.replace(KEY_STRING, "$1");
  const end = verb.index + verb[0].length;
  const kept = [sentence.slice(0, end)];
  const words = splitWords(sentence.slice(end)).map(({ typed }) => typed);
  let wanted = WORDS_BEFORE_PASSWORD + (words[1]?.toUpperCase() === "EXT" ? 1 : 0);
  for (let word; (word = words.shift()) !== undefined && !(wanted > 0 && holdsPassword(word));) {
    if (wanted-- > 0 || SWITCH.test(word)) kept.push(word);
    else if (OPTION_WITH_VALUE.test(word)) kept.push(word, ...words.splice(0, 1));
  }
  return kept.join(" ");
}

/** Whether the word is in a list that has white space round each of its words. Such a list costs start-up nothing. */
export function isListed(list: string, word: string): boolean {
  for (let at = list.indexOf(word, 1); at > 0 && word !== ""; at = list.indexOf(word, at + 1)) {
    if (list[at - 1]! <= " " && list[at + word.length]! <= " ") return true;
  }
  return false;
}

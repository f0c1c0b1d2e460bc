const { cutToWidth, displayWidth } = require("../../src/values/characters/display-width");

test.each([
  ["plain", 5],
  ["M\uf8fcller", 6],
  ["日本語", 6],
  ["한글 ｶﾅ", 7],
  ["ＡB", 3],
  ["😀𠮷", 4],
])("%s takes %i columns", (text, width) => expect(displayWidth(text)).toBe(width));

test("a wide character is never cut in half", () => {
  expect([1, 2, 3, 5].map((columns) => cutToWidth("a日😀", columns))).toEqual(["a", "a", "a日", "a日😀"]);
});

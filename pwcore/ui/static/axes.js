// The titles of the canvas's axes. A survey's issue may be named by a whole sentence.

import { textWidth } from "./layout.js";

const [USUAL_SIZE, SMALL_SIZE] = [16, 12];
const LETTER = /&#?\w+;|./gsu; // the title comes escaped for Plotly, and an entity must not be cut

// One that is longer than `room` pixels is set smaller, and then loses its end.
export function axisTitle(title, room, theme) {
  const letters = title.match(LETTER) ?? [];
  const drawn = (count) => letters.slice(0, count).map((letter) => (letter[0] === "&" ? "&" : letter));
  const fits = (count, size) => textWidth(drawn(count).join("") + "…", `${size}px ${theme.font}`) <= room;
  const size = fits(letters.length, USUAL_SIZE) ? USUAL_SIZE : SMALL_SIZE;
  let kept = 0;
  while (kept < letters.length && fits(kept + 1, size)) kept += 1;
  const text = kept < letters.length ? letters.slice(0, kept).join("").trimEnd() + "…" : title;
  return { text, font: { size }, standoff: 4 };
}

// The titles of the canvas's axes. A survey's issue may be named by a whole sentence.

import { textWidth } from "./layout.js";

const [USUAL_SIZE, SMALL_SIZE] = [16, 12];
const LETTER = /&#?\w+;|./gsu; // the title comes escaped for Plotly, and an entity must not be cut

// One that is longer than `room` pixels is set smaller, and then loses its end.
export function axisTitle(title, room, theme) {
  const letters = title.match(LETTER) ?? [];
  const drawn = letters.map((letter) => (letter[0] === "&" ? "&" : letter));
  const fits = (count, size) => textWidth(`${drawn.slice(0, count).join("")}…`, `${size}px ${theme.font}`) <= room;
  const titled = (text, size) => ({ text, font: { size }, standoff: 4 });
  const size = [USUAL_SIZE, SMALL_SIZE].find((each) => fits(letters.length, each));
  if (size) return titled(title, size);
  let kept = 0;
  while (fits(kept + 1, SMALL_SIZE)) kept += 1;
  return titled(`${letters.slice(0, kept).join("").trimEnd()}…`, SMALL_SIZE);
}

// A party's own colour may be black on a dark page or yellow on a light one. These keep its mark legible.

const LEAST_CONTRAST = 2;
const DARK_INK = "#1c2230";

// The outline of a mark: the background's colour, unless the mark would then be hard to see.
export const edgeOf = (colour, theme) =>
  contrast(colour, theme.background) < LEAST_CONTRAST ? theme.text : theme.background;

export const inkOn = (colour) => (contrast(colour, "#ffffff") < LEAST_CONTRAST ? DARK_INK : "#fff");

// The ratio of the Web Content Accessibility Guidelines, from 1 to 21, between two colours written as #rrggbb.
function contrast(one, other) {
  const [a, b] = [luminance(one) + 0.05, luminance(other) + 0.05];
  return Math.max(a / b, b / a);
}

function luminance(colour) {
  const [red, green, blue] = [1, 3, 5].map((start) => {
    const share = Number.parseInt(colour.slice(start, start + 2), 16) / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

// The field that sets a candidate's colour.

import { h } from "../common/dom.js";

// The browser's picker stays open while colours are tried, so only the last one becomes an edit.
export function colourField(queue, { name, colour }, label = "Candidate's colour") {
  return h("input", {
    type: "color",
    class: "pw-colour",
    "aria-label": label,
    title: label,
    value: colour,
    oninput: ({ target }) => {
      target.holdsValue = () => true;
    },
    onchange: ({ target }) => {
      target.holdsValue = null;
      queue.push({ op: "colour_candidate", name, colour: target.value });
    },
  });
}

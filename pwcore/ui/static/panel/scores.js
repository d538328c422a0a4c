// A score in a list or a tally.

import { h } from "../common/dom.js";

// With its share of the voters, where it counts voters. The space keeps the two apart when they are read out or copied.
export const scoreText = (score, share) =>
  h("span", { class: "pw-scores" }, score, share && [" ", h("small", {}, share)]);

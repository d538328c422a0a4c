// Which candidates a voter considers, and what else a survey knows of it.

import { button } from "../common/controls.js";
import { h } from "../common/dom.js";
import { swatch } from "../stage/hover.js";
import { shorten } from "../stage/layout.js";

// A switch for everyone, and one for each candidate. Under approval a choice stays in reach only to be taken back.
export function consideredSwitches(model, queue, { row, considers }) {
  if (model.candidates.length < 2 || (model.approval && !considers.length)) return null;
  const choose = (names) => () => queue.push({ op: "set_considers", row, names });
  const switches = model.candidates.map(({ name, colour }) => {
    const pressed = considers.includes(name);
    const names = pressed ? considers.filter((other) => other !== name) : [...considers, name];
    return button({ key: name, text: [swatch(colour), shorten(name, 20)], pressed, onclick: choose(names) });
  });
  return h(
    "div",
    { key: "considers", class: "pw-tools pw-considers", role: "group", "aria-label": "Considered candidates" },
    h("b", {}, "Considers"),
    button({ text: "everyone", pressed: !considers.length, onclick: choose([]) }),
    switches,
  );
}

export function voterFacts({ considers, vote, district }) {
  const facts = [
    considers.length > 0 && "It ranks those whom it considers ahead of all others.",
    vote && `Its reported vote, for ${vote}, changes no count.`,
    district && `It votes in ${district}.`,
  ].filter(Boolean);
  return facts.length > 0 && h("p", { key: "facts", class: "pw-muted" }, facts.join(" "));
}

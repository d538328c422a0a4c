// The completion that goes with a selected candidate, or with an example: "centres" or "no winner".

import { button } from "../common/controls.js";
import { countChart } from "./counts.js";
import { h } from "../common/dom.js";

export const showExample = (queue, example) => () => queue.push({ op: "look", candidate: null, voter: null, example });

export const closeButton = (queue) => button({ icon: "close", label: "Close", onclick: showExample(queue, null) });

// The count under its title, with an `action` beside that.
export function storyCount(model, queue, action) {
  const { story } = model;
  const awaited = model.unfinished.includes("story") || model.working || !model.candidate;
  const title = story ? story.title : awaited && "Placing the voters…";
  const caption = h("b", { class: "pw-grow", "data-outcome": true }, title);
  return [
    title && h("div", { key: "caption", class: "pw-tools" }, caption, action),
    story?.count && countChart(model, queue, story.count, model.candidate),
  ];
}

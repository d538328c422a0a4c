// The canvas as other pages show it: to look at, zoom and save.

import { element, h, patch } from "./dom.js";
import { followPointer } from "./pointer.js";
import { Stage } from "./stage.js";

export function create(root) {
  const stage = new Stage(root, false);
  const tools = element("div", "pw-tools");
  root.append(stage.node, tools);
  followPointer(stage);
  return ({ scene, height }) => {
    stage.node.style.height = `${height}px`;
    patch(tools, h("span", { class: "pw-muted pw-grow" }, scene.notes.join(" ")), stage.viewButtons());
    stage.show(scene);
  };
}

// The canvas as other pages show it: to look at, zoom and save.

import { saveButtons } from "./controls.js";
import { element, h, patch } from "./dom.js";
import { followPointer } from "./pointer.js";
import { saveFigure } from "./save.js";
import { Stage } from "./stage.js";

export function create(root) {
  const stage = new Stage(root, false);
  const tools = element("div", "pw-tools");
  root.append(stage.node, tools);
  followPointer(stage);
  return ({ scene, height, saved }) => {
    stage.node.style.height = `${height}px`;
    const notes = h("span", { class: "pw-muted pw-grow" }, scene.notes.join(" "));
    patch(tools, notes, stage.viewButtons(), saveButtons((format) => saveFigure(saved, format)));
    stage.show(scene);
  };
}

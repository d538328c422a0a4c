// The explorer: the canvas with its tools, and the panel beside it.

import { writeAddress } from "./address.js";
import { button } from "./controls.js";
import { element, h, patch } from "./dom.js";
import { Gestures } from "./gestures.js";
import { readTheme, watchLook } from "./plot.js";
import { Queue } from "./queue.js";
import { Stage } from "./stage.js";
import { tableTab, typesTab } from "./tables.js";
import { verdictsTab } from "./verdicts.js";

const TABS = {
  verdicts: { text: "Who can win", draw: verdictsTab },
  table: { text: "Table", draw: tableTab },
  types: { text: "Voter types", draw: typesTab },
};

export function create(root, send) {
  const [board, tools, notes, panel] = ["board", "tools", "notes", "panel"].map((name) => element("div", `pw-${name}`));
  const stage = new Stage(root, true);
  const queue = new Queue(send.queue, draw);
  const gestures = new Gestures(stage, queue, drawPanel);
  let dismissed = false;

  root.classList.add("pw-explorer");
  board.append(tools, stage.node, notes);
  root.append(board, panel);
  watchLook(root, panel, () => queue.model && drawPanel(queue.model));
  document.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    const typing = event.target.matches("input, textarea") && (!root.contains(event.target) || event.target.holdsValue?.());
    if (!root.isConnected || typing || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
    event.preventDefault();
    queue.push({ op: key === "y" || event.shiftKey ? "redo" : "undo" });
  });

  function draw() {
    const { model } = queue;
    root.dataset.state = queue.pending.length ? "sending" : model.working ? "working" : "settled";
    stage.node.classList.toggle("pw-panning", gestures.panning);
    stage.show({ ...model, snapping: gestures.snapping });
    drawTools(model);
    drawNotes(model);
    drawPanel(model);
  }

  function drawTools(model) {
    const toggle = (mode) => ({
      pressed: gestures[mode],
      onclick: () => {
        gestures[mode] = !gestures[mode];
        draw();
      },
    });
    const adding = { icon: "add", class: "pw-outlined", disabled: Boolean(model.trying) };
    const busy = queue.pending.length > 0;
    patch(
      tools,
      button({ ...adding, text: "Candidate", label: "Add candidate", onclick: () => gestures.addCandidate() }),
      button({ ...adding, text: "Voter", label: "Add voter", onclick: () => gestures.addVoter() }),
      button({ icon: "undo", label: "Undo", disabled: !model.canUndo && !busy, onclick: () => queue.push({ op: "undo" }) }),
      button({ icon: "redo", label: "Redo", disabled: !model.canRedo && !busy, onclick: () => queue.push({ op: "redo" }) }),
      button({ icon: "grid", text: "Snap", label: "Snap to round numbers", ...toggle("snapping") }),
      h("span", { class: "pw-grow" }),
      button({ icon: "pan", label: "Drag to pan", ...toggle("panning") }),
      stage.viewButtons(),
    );
  }

  function drawNotes(model) {
    const dismiss = () => {
      dismissed = model.notice + model.acknowledged;
      drawNotes(model);
    };
    const notice = model.notice && dismissed !== model.notice + model.acknowledged;
    patch(
      notes,
      model.notes.length > 0 && h("div", { key: "notes", class: "pw-muted" }, model.notes.join(" ")),
      notice && h("div", { class: "pw-notice", role: "alert" }, h("span", { class: "pw-grow" }, model.notice), button({ icon: "close", label: "Dismiss", onclick: dismiss })),
    );
  }

  function drawPanel(model) {
    const tabs = Object.entries(TABS).map(([tab, { text }]) =>
      button({ text, role: "tab", "aria-selected": String(tab === model.tab), onclick: () => queue.push({ op: "look", tab }) }),
    );
    panel.classList.toggle("pw-outdated", Boolean(model.outdated));
    patch(panel, h("div", { key: "tabs", class: "pw-tabs", role: "tablist" }, tabs), TABS[model.tab].draw(model, queue, readTheme(root)));
  }

  return (model, moved) => {
    if (!model.notice) dismissed = false;
    queue.receive(model, moved);
    writeAddress(model.address);
  };
}

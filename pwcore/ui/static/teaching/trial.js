// Try it yourself: the panel, and the dots on the canvas. Every count comes from the server, and is exact.

import { button } from "../common/controls.js";
import { countChart } from "../panel/counts.js";
import { h } from "../common/dom.js";
import { number, textWidth } from "../stage/layout.js";
import { outOfRace, pointColour } from "../panel/rounds.js";
import { arrow } from "../stage/shapes.js";
import { ballotAt } from "../stage/preference.js";
import { shown } from "../stage/space.js";
import { clamp } from "../stage/viewport.js";

const FOLLOW_EVERY = 60; // milliseconds between two looks at a dot that is being dragged
const BADGE_HEIGHT = 14;

export function trialTab(model, queue) {
  const { target, won, count } = model.trying;
  const options = model.candidates
    .filter(({ withdrawn }) => !withdrawn)
    .map(({ name }) => h("option", { key: name, value: name, selected: name === target }, name));
  const aim = ({ target: list }) => sendFrom(list, queue, { op: "try_aim", name: list.value });
  const leave = model.hidden ? "Back" : "Reveal the answer";
  return [
    h(
      "div",
      { key: "challenge", class: "pw-heading" },
      h(
        "h2",
        {},
        "Can you make ",
        h("select", { value: target, "aria-label": "Target", onchange: aim }, options),
        " win?",
      ),
      h("div", { class: "pw-muted" }, "Drag the dots within their boxes. ", model.meaning),
    ),
    h(
      "div",
      { key: "trial tools", class: "pw-tools" },
      !model.hidden && button({ text: "Hint", class: "pw-outlined", disabled: won, ...hintToggle(model, queue) }),
      button({ text: "Start again", class: "pw-outlined", onclick: () => queue.push({ op: "try_again" }) }),
      button({ text: leave, class: "pw-outlined", onclick: () => queue.push({ op: "try", on: false }) }),
    ),
    h("div", { key: "hint", role: "status" }, hint(model, queue)),
    splitter(model, queue),
    h(
      "div",
      { key: "attempt", class: "pw-detail", "data-won": won },
      h("b", { "data-outcome": true }, trialOutcome(model.trying)),
      countChart(model, queue, count, target),
    ),
  ];
}

// A control keeps what the user has set until the server has answered.
function sendFrom(control, queue, message) {
  const sent = queue.nextNumber;
  control.holdsValue = () => queue.acknowledged < sent;
  queue.push(message);
}

// Also shown next to the canvas, where a phone has it in sight and screen readers hear it.
export function trialOutcome({ won, picked, count, fate }) {
  const praise = picked === null ? "✓ " : "✓ You did it. ";
  return `${won ? praise : ""}Here ${count.outcome}${fate}`;
}

function hintToggle({ trying }, queue) {
  return { pressed: trying.hinting && !trying.won, onclick: () => queue.push({ op: "try_hint", on: !trying.hinting }) };
}

function hint({ trying, hidden }, queue) {
  if (!trying.hinting || trying.won || hidden) return null;
  const follow = { text: "Do it for me", class: "pw-outlined", onclick: () => queue.push({ op: "try_follow" }) };
  return h(
    "div",
    { class: "pw-tools pw-trial-hint" },
    h("span", { class: "pw-grow", "data-hint": true }, trying.hint?.text ?? "Looking for a way…"),
    trying.hint?.rings.length > 0 && button(follow),
  );
}

// The dot last touched: splitting it, and dealing voters between it and the other dot of its box.
function splitter({ trying }, queue) {
  const { dots, picked } = trying;
  if (dots.every((dot) => dot.size === 1 && !dot.shared)) return null;
  const dot = dots[picked];
  if (!dot) {
    return h(
      "p",
      { key: "splitter", class: "pw-splitter pw-muted" },
      "A dot holds many voters. Click one to split it.",
    );
  }
  const share = (size) => ({ op: "try_share", row: picked, size });
  const slide = (size) => ({ ...share(size), stroke: `slider ${picked}` });
  const slider = {
    type: "range",
    "aria-label": "Voters on this dot",
    min: 1,
    max: dot.shared - 1,
    value: String(dot.size),
    oninput: ({ target }) => {
      target.holdsValue = () => true;
      if (!queue.pending.length) queue.push(slide(target.valueAsNumber));
    },
    onchange: ({ target }) => sendFrom(target, queue, slide(target.valueAsNumber)),
  };
  return h(
    "div",
    { key: "splitter", class: "pw-tools pw-splitter" },
    h("span", { "data-picked": dot.size }, "This dot: ", h("b", {}, dot.label)),
    dot.shared > 2 ? h("input", slider) : h("span", { class: "pw-grow" }),
    button({
      text: "Split",
      class: "pw-outlined",
      disabled: dot.size < 2,
      onclick: () => queue.push({ op: "try_split", row: picked }),
    }),
    dot.shared > 0 && button({ text: "Join", class: "pw-outlined", onclick: () => queue.push(share(dot.shared)) }),
  );
}

// Each dot's centre and radius. One that shares its box has a `badge` with its number of voters.
function placedDots(layout) {
  const { scene, theme, flat } = layout;
  const { dots } = scene.trying;
  const heaviest = Math.max(...dots.map(({ mass }) => mass));
  const largest = flat ? clamp(layout.pitch / 2 + 2, 8, 13) : dots.length > 60 ? 9 : 13;
  const even = dots.every(({ mass }) => mass === heaviest);
  return dots.map(({ mass, size, shared }, index) => {
    const [cx, cy] = layout.spot(scene.points[index].at, scene.points[index].box);
    const r = even ? Math.min(largest, 10) : Math.max(largest * Math.sqrt(mass / heaviest), 7);
    if (!shared) return { cx, cy, r };
    const width = textWidth(number(size), `700 11px ${theme.font}`) + 8;
    const y = index % 2 ? cy - r - BADGE_HEIGHT : cy + r;
    return { cx, cy, r, badge: { x: cx - width / 2, y, width, height: BADGE_HEIGHT } };
  });
}

// What the boxes' own counts keep clear of, lest "124" beside "×80" read as one number.
export const dotCountRooms = (layout) =>
  placedDots(layout).flatMap(({ badge }) => (badge ? { ...badge, x: badge.x - 8, width: badge.width + 16 } : []));

// The dots, the small on the large, and the rings of a hint.
export function dotMarks(layout) {
  const { scene, theme } = layout;
  const { dots, picked, hint: hinted } = scene.trying;
  const placed = placedDots(layout);
  const spots = placed.map(({ cx, cy }) => [cx, cy]);
  const marks = dots.map(({ mass, label, size }, index) => {
    const { badge, ...place } = placed[index];
    const circle = h("circle", {
      "data-point": index,
      ...place,
      fill: pointColour(scene, scene.points[index]),
      stroke: theme.text,
      "stroke-width": index === picked ? 3 : 1.2,
      class: "pw-grab",
      role: "button",
      tabindex: 0,
      "aria-label": `Dot ${index + 1}: ${label}`,
    });
    const lettering = { "text-anchor": "middle", "font-size": 11, "font-weight": 700, fill: theme.background };
    const count = badge && [
      h("rect", { "data-dot-count": size, ...badge, rx: BADGE_HEIGHT / 2, fill: theme.text }),
      h("text", { x: place.cx, y: badge.y + 11, ...lettering }, number(size)),
    ];
    return { mass, mark: h("g", { key: index }, circle, count) };
  });
  const rings = hinted?.rings.map(({ at, dot }) => {
    const [cx, cy] = layout.spot(shown(scene, at), scene.points[dot]?.box);
    return [
      h("circle", { "data-ring": true, cx, cy, r: 10, "stroke-dasharray": "4 3" }),
      spots[dot] && arrow(spots[dot], [cx, cy], { gaps: [12, 11] }),
    ];
  });
  const hintedBox = scene.boxes.find(({ row }) => row === scene.points[hinted?.rings[0]?.dot]?.box);
  const outline = hintedBox && h("rect", { ...layout.rectangle(hintedBox), rx: 2, "stroke-width": 2 });
  const look = { "data-tool": true, fill: "none", stroke: theme.accent, "stroke-width": 3 };
  return [
    outline && h("g", { key: "hinted box", ...look }, outline),
    marks.toSorted((a, b) => b.mass - a.mass).map(({ mark }) => mark),
    h("g", { key: "rings", ...look }, rings),
  ];
}

// The candidates as a dot would rank them at `at` on the shown axes, with their points.
function ballotOf(model, index, at) {
  const { position, radius } = model.trying.dots[index];
  const point = position.map((value, issue) => at[model.axes.indexOf(issue)] ?? value);
  return ballotAt(model, point, radius);
}

// The model with a dot as near to `wanted` as its box allows, in the colour of its choice there.
export function withDotAt(model, index, wanted) {
  const point = model.points[index];
  const box = model.boxes.find(({ row }) => row === point.box);
  const at = wanted.map((value, axis) => clamp(value, box.low[axis], box.high[axis]));
  const out = outOfRace(model);
  const { candidate } = ballotOf(model, index, at).find((entry) => !out.has(entry.candidate.name));
  const points = model.points.with(index, { ...point, at, colour: candidate.colour, later: null });
  return { points, trying: { ...model.trying, picked: index } };
}

// A drag of a dot. Whenever the dot comes to cast another ballot, the server is told, and counts again.
export function dragDot(gestures, index, start) {
  const { queue, stage, model } = gestures;
  const { at } = model.points[index];
  const home = { ...model.trying.dots[index].exact };
  const move = { op: "move_point", row: index, stroke: `drag ${queue.nextNumber}` }; // one stroke is one undo step
  const editAt = (pixel) => ({ ...move, to: { ...home, ...gestures.carried(at, start, pixel) } });
  const gesture = gestures.drag(editAt, {}, () => queue.push({ op: "try_pick", row: index }));
  const ballot = (scene) =>
    String(ballotOf(scene, index, scene.points[index].at).map(({ candidate, points }) => [candidate.name, points]));
  let [timer, told] = [null, false];
  const follow = () => {
    if (!stage.drag?.scene.trying || queue.pending.length || ballot(stage.drag.scene) === ballot(queue.model)) return;
    told = true;
    queue.push(stage.drag.edit);
  };
  return {
    click: gesture.click,
    move(pixel) {
      gesture.move(pixel);
      timer ??= setInterval(follow, FOLLOW_EVERY);
    },
    drop() {
      clearInterval(timer);
      gesture.drop();
    },
    cancel() {
      clearInterval(timer);
      gesture.cancel();
      if (told) queue.push({ ...move, to: home });
    },
  };
}

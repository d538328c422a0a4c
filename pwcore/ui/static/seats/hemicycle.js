// A hemicycle. Its radius is 1000, and the middle of its floor is the origin.

import { h } from "../common/dom.js";

const BAND = 1035; // the radius of the line that marks the coalition
const LABELS = 1085;
const LABEL_SIZE = 62;
const LONGEST_NAME = 15;
const KINDS = { open: "Open", shared: "Sure for the coalition" };

// The seats alone. A block is one path of round dots, so that thousands of seats cost no more than a few.
export function seatMarks(blocks, { places, radius }) {
  return spans(blocks).map(({ kind, name, colour = "var(--muted)", seats, first }) => {
    const d = places
      .slice(first, first + seats)
      .map(([x, y]) => `M${x} ${y}h0`)
      .join("");
    const dots = (stroke, width) => h("path", { d, style: `stroke: ${stroke}`, "stroke-width": width });
    const open = kind === "open";
    // The rim keeps a black party in sight on a dark page, and a white one on a light page.
    const rim = open ? dots("var(--muted)", 1.8 * radius) : dots("var(--rim)", 2 * radius);
    const fill = open ? dots("var(--st-background-color)", 1.4 * radius) : dots(colour, 1.86 * radius);
    const attributes = { key: `${kind} ${name}`, "data-block": name ?? kind, "data-seats": seats };
    const title = h("title", {}, `${name ?? KINDS[kind]}: ${seats}`);
    return h("g", { ...attributes, "stroke-linecap": "round" }, title, rim, fill);
  });
}

export function hemicycle({ blocks, middle, majority }, seating) {
  const total = seating.places.length;
  const placed = spans(blocks).map((block) => ({ ...block, ...angles(block, total) }));
  const band = placed.filter(({ ours }) => ours).map(arc);
  const summary = blocks.map(({ kind, name, seats }) => `${name ?? KINDS[kind]} ${seats}`).join(", ");
  return h(
    "svg",
    { class: "pw-hemicycle", viewBox: "-1560 -1230 3120 1260", role: "img", "aria-label": `Seats: ${summary}` },
    h("path", { key: "half", class: "pw-half", d: "M0 -430V-1130" }),
    h("text", { key: "majority", class: "pw-faint", y: -1160, "font-size": 56 }, `majority: ${majority}`),
    h("g", { key: "seats" }, seatMarks(blocks, seating)),
    h("path", { key: "band", class: "pw-band", d: band.join("") }),
    h("g", { key: "labels", class: "pw-names", "font-size": LABEL_SIZE }, labels(placed)),
    h(
      "text",
      { key: "large", class: "pw-large", y: -125, "font-size": Math.min(150, 1250 / middle[0].length) },
      middle[0],
    ),
    h("text", { key: "small", y: -25, "font-size": Math.min(80, 1600 / middle[1].length) }, middle[1]),
  );
}

function spans(blocks) {
  let next = 0;
  return blocks.map((block) => {
    next += block.seats;
    return { ...block, first: next - block.seats };
  });
}

const angles = ({ first, seats }, total) => ({
  from: (Math.PI * first) / total,
  to: (Math.PI * (first + seats)) / total,
});
const point = (angle, radius) => [-radius * Math.cos(angle), -radius * Math.sin(angle)];
const arc = ({ from, to }) => `M${point(from, BAND)}A${BAND} ${BAND} 0 0 1 ${point(to, BAND)}`;

// The largest parties first, and then each whose name has room. The bars name them all.
function labels(blocks) {
  const taken = [{ left: -190, right: 190, y: -1160 }]; // the words over the majority line
  const named = blocks.filter(({ kind }) => kind === "party").toSorted((a, b) => b.seats - a.seats);
  return named.map(({ name, seats, from, to }) => {
    const [x, top] = point((from + to) / 2, LABELS);
    const y = Math.min(top + 0.3 * LABEL_SIZE, 0);
    const letters = [...name];
    const shown = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : name;
    const width = 0.52 * LABEL_SIZE * `${shown} ${seats}`.length;
    const left = x < 0 ? x - width : x;
    const hits = (other) => Math.abs(other.y - y) < LABEL_SIZE && other.left < left + width && left < other.right;
    if (taken.some(hits)) return null;
    taken.push({ left, right: left + width, y });
    const style = `text-anchor: ${x < 0 ? "end" : "start"}`;
    return h("text", { key: name, x, y, style }, `${shown} `, h("tspan", { "font-weight": 700 }, seats));
  });
}

// Describes elements with `h`, and makes the document match with `patch`. Elements are kept where their tag and key
// stay the same, so focus and half-typed text survive. Text only ever becomes text nodes, never markup.

export const SVG = "http://www.w3.org/2000/svg";

export function h(tag, attributes = {}, ...children) {
  return { tag, attributes, children };
}

export function patch(parent, ...children) {
  const wanted = children.flat(Infinity).filter((child) => child || child === 0);
  const existing = new Map([...parent.childNodes].map((node) => [node.identity, node]));
  const unkeyed = new Map();
  const nodes = wanted.map((child) => {
    const tag = child.tag ?? "#text";
    if (child.attributes?.key === undefined) unkeyed.set(tag, (unkeyed.get(tag) ?? 0) + 1);
    const identity = `${tag} ${child.attributes?.key ?? `#${unkeyed.get(tag)}`}`;
    const node = existing.get(identity) ?? Object.assign(createNode(parent, tag), { identity });
    existing.delete(identity);
    return node;
  });
  for (const node of existing.values()) node.remove();
  arrange(parent, nodes);
  nodes.forEach((node, index) => update(node, wanted[index]));
}

function createNode(parent, tag) {
  if (tag === "#text") return document.createTextNode("");
  return tag === "svg" || parent.namespaceURI === SVG
    ? document.createElementNS(SVG, tag)
    : document.createElement(tag);
}

// Moving an element takes its focus away, so the others move around the focused one.
function arrange(parent, nodes) {
  let next = null;
  for (const node of nodes.toReversed()) {
    const inPlace = node.parentNode === parent && node.nextSibling === next;
    if (!inPlace && !node.contains(document.activeElement)) parent.insertBefore(node, next);
    next = node;
  }
}

function update(node, child) {
  if (!child.tag) {
    if (node.data !== String(child)) node.data = child;
    return;
  }
  if (node.described === child) return; // a description that was kept from the last time costs nothing
  const before = node.described?.attributes ?? {};
  const now = child.attributes;
  for (const name in before) if (!(name in now)) assign(node, name, null);
  for (const name in now) if (name === "value" || now[name] !== before[name]) assign(node, name, now[name]);
  node.described = child;
  if (!now.foreign) patch(node, child.children);
}

function assign(node, name, value) {
  if (name === "key" || name === "foreign") return;
  if (name.startsWith("on")) node[name] = value;
  else if (name === "value") {
    if (!node.holdsValue?.() && node.value !== value) node.value = value;
  } else if (value === null || value === undefined || value === false) node.removeAttribute(name);
  else node.setAttribute(name, value === true ? "" : value);
}

export const element = (tag, className) => Object.assign(document.createElement(tag), { className });

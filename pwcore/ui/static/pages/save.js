// Saves a figure that Python has laid out for print. Nothing of the page's look or state goes into it.

import { loadPlotly } from "../common/plot.js";

const answered = new Set(); // presses of a button in Python, which sends the last one again whenever its menu opens

// The link stays out of the page, where its click would close an open menu.
const download = (href, name) => Object.assign(document.createElement("a"), { href, download: name }).click();

async function image({ figure, pngScale }, format) {
  const Plotly = await loadPlotly();
  const { width, height } = figure.layout;
  return Plotly.toImage(structuredClone(figure), { format, width, height, scale: format === "png" ? pngScale : 1 });
}

export async function saveFigure(order, format) {
  download(await image(order, format), `${order.name}.${format}`);
}

// Opens the browser's dialog for printing, on a page of the figure's size. There the user can save it as a PDF.
async function printFigure(order) {
  const { width, height } = order.figure.layout;
  const style = `@page { size: ${width}px ${height}px; margin: 0 } body { margin: 0 } img { display: block }`;
  const picture = (await image(order, "svg")).replaceAll('"', "%22");
  const frame = document.createElement("iframe");
  frame.style.cssText = "position: fixed; width: 0; height: 0; border: 0";
  frame.srcdoc = `<!doctype html><title>${order.name}</title><style>${style}</style><img src="${picture}">`;
  frame.onload = () => {
    frame.contentWindow.onafterprint = () => frame.remove();
    frame.contentWindow.print();
  };
  document.body.append(frame);
}

// As a component it shows nothing, and saves once for each press.
export const create = () => (order) => {
  if (answered.has(order.press)) return;
  answered.add(order.press);
  if (order.format !== "pdf") saveFigure(order, order.format);
  else if (order.pdf) download(`data:application/pdf;base64,${order.pdf}`, `${order.name}.pdf`);
  else printFigure(order);
};

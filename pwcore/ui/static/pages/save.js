// Saves a figure that Python has laid out for print. Nothing of the page's look or state goes into it.

import { loadPlotly } from "../common/plot.js";

export async function saveFigure({ figure, name, pngScale }, format) {
  const Plotly = await loadPlotly();
  const { width, height } = figure.layout;
  const scale = format === "png" ? pngScale : 1;
  const href = await Plotly.toImage(structuredClone(figure), { format, width, height, scale });
  // The link stays out of the page, where its click would close an open menu.
  Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
}

// As a component it shows nothing, and saves once for each press of a button in Python.
export function create() {
  let answered;
  return (order) => {
    if (order.press !== answered) saveFigure(order, order.format);
    answered = order.press;
  };
}

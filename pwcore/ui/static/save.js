// Saves a figure that Python has laid out for print. Nothing of the page's look or state goes into it.

import { loadPlotly } from "./plot.js";

export async function saveFigure({ figure, name, pngScale }, format) {
  const Plotly = await loadPlotly();
  const { width, height } = figure.layout;
  const scale = format === "png" ? pngScale : 1;
  await Plotly.downloadImage(structuredClone(figure), { format, width, height, scale, filename: name });
}

// As a component it shows nothing, and saves once for each press of a button in Python.
export function create() {
  let answered;
  return (order) => {
    if (order.press !== answered) saveFigure(order, order.format);
    answered = order.press;
  };
}

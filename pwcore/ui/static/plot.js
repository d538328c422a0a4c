// Plotly, the page's theme, and saving a figure.

import { SVG } from "./dom.js";

let source;
let loading;

export function locatePlotly(address) {
  source = address;
}

export function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: source, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(script);
  });
  return loading;
}

export function readTheme(node) {
  const style = getComputedStyle(node);
  const [text, background, accent] = ["text", "background", "primary"].map((name) =>
    style.getPropertyValue(`--st-${name}-color`).trim(),
  );
  return { text, background, accent, font: style.fontFamily, grid: "rgba(138,145,158,0.18)", muted: "#8a919e" };
}

// Calls back when the size or the theme changes. The style sheet gives `.pw` a colour transition for this purpose.
export function watchLook(root, sized, changed) {
  new ResizeObserver(() => sized.clientWidth && changed()).observe(sized);
  root.addEventListener("transitionend", (event) => event.target === root && changed());
}

export function template(theme) {
  const axis = { gridcolor: theme.grid, zerolinecolor: theme.grid, linecolor: theme.muted, automargin: true };
  return {
    layout: {
      font: { family: theme.font, color: theme.text, size: 13 },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      margin: { l: 10, r: 10, t: 10, b: 10 },
      xaxis: axis,
      yaxis: axis,
    },
  };
}

// Saves a plot as it is shown, with these SVG elements on top of it.
export async function saveFigure(plot, overlays, name, format) {
  const Plotly = await loadPlotly();
  const { clientWidth: width, clientHeight: height } = plot;
  const address = await Plotly.toImage(plot, { format: "svg", width, height });
  const markup = decodeURIComponent(address.slice(address.indexOf(",") + 1));
  const figure = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  const theme = readTheme(plot);
  const paper = document.createElementNS(SVG, "rect");
  for (const [key, value] of Object.entries({ width, height, fill: theme.background })) paper.setAttribute(key, value);
  figure.prepend(paper);
  figure.setAttribute("font-family", theme.font);
  figure.append(...overlays.map((overlay) => overlay.cloneNode(true)));
  for (const tool of figure.querySelectorAll("[data-tool]")) tool.remove();
  // XML has no way to write most control characters, which a name may hold.
  const text = new XMLSerializer().serializeToString(figure).replace(/[\0-\x08\v\f\x0e-\x1f]/g, "");
  const drawing = new Blob([text], { type: "image/svg+xml" });
  download(format === "svg" ? drawing : await rasterise(drawing, width, height), `${name}.${format}`);
}

async function rasterise(drawing, width, height) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(drawing) });
  await image.decode();
  const sheet = Object.assign(document.createElement("canvas"), { width: 3 * width, height: 3 * height });
  sheet.getContext("2d").drawImage(image, 0, 0, sheet.width, sheet.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => sheet.toBlob(resolve));
}

function download(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

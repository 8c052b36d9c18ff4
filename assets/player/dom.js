// Building elements. Users' text only ever goes in as text nodes.

export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child != null && child !== false && child !== ""));
  return element;
}

export function svgEl(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value != null) element.setAttribute(name, value);
  return element;
}

export const ICONS = {
  first: "M6 5v14M19 5l-9 7 9 7z",
  back: "M15 5l-7 7 7 7",
  play: "M8 5l11 7-11 7z",
  pause: "M8 5v14M16 5v14",
  next: "M9 5l7 7-7 7",
  last: "M18 5v14M5 5l9 7-9 7z",
  zoomIn: "M12 5v14M5 12h14",
  zoomOut: "M5 12h14",
  fit: "M12 3v4M12 17v4M3 12h4M17 12h4M9 9h6v6H9z",
  search: "M4 10.5a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0M15.5 15.5L20 20",
  menu: "M4 7h9M19 7h1M4 17h1M11 17h9M13 7a3 3 0 1 0 6 0a3 3 0 1 0-6 0M5 17a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  close: "M6 6l12 12M18 6L6 18",
  full: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
};

function icon(name) {
  const svg = svgEl("svg", { viewBox: "0 0 24 24", class: `icon ${name}`, "aria-hidden": "true" });
  svg.append(svgEl("path", { d: ICONS[name] }));
  return svg;
}

export function iconButton(name, label, onclick) {
  return el("button", { type: "button", class: name, "aria-label": label, title: label, onclick }, icon(name));
}

export const number = new Intl.NumberFormat("en-US").format;
export const counted = (value, noun) => `${number(value)} ${value === 1 ? noun : noun === "person" ? "people" : `${noun}s`}`;
// Where the paper is taught they are nodes, and elsewhere people.
export const nounOf = (run) => (run.people ? "person" : "node");
// Names that hold commas would run together with commas between them.
export const listed = (names, most) => names.slice(0, most).join(names.some((name) => name.includes(",")) ? "; " : ", ")
  + (names.length > most ? ` and ${number(names.length - most)} more` : "");
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export const span = (values) => values.reduce(([least, most], value) => (value == null ? [least, most] : [Math.min(least, value), Math.max(most, value)]), [Infinity, -Infinity]);
export const reducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

// A number or an attribute's value. Whole numbers get no commas, since many are years.
export const shown = (value) => (typeof value !== "number" || Number.isInteger(value) ? String(value ?? "")
  : String(Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(2))));

// A dotted name or a path is told by its end.
export function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  const end = /^[^\s@]+[./]([^\s@./]{5,})$/.exec(text)?.[1];
  return end ? `…${shortened(end, most + 4)}` : `${letters.slice(0, most - 1).join("").trimEnd()}…`;
}

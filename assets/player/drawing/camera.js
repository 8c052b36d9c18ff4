// A view is the point at a pane's middle, the scale, and the pane's size. Across, the drawing is stretched by `widening`.

import { clamp, span } from "../dom.js";
import { SUMMARY_BOX } from "../model/summary.js";

export const MOST_SCALE = 10;

// The least and the most widening by which a drawing takes the shape of its pane.
function give({ drawn, size, places, given }) {
  if (!drawn) return [0.45, 1.4];
  if (places === given) return [1, given.map || size <= 500 ? 1 : 1.7];
  return size <= 12 ? [1, 1] : [size > 50 ? 0.5 : 0.66, 1.4];
}

// The view that shows it all. Unless it is `pliant`, a drawing keeps its own shape.
export function fitted(graph, width, height, withNewcomer, pliant = true) {
  const extent = (values) => span(withNewcomer ? values : values.slice(0, -1));
  const [left, right] = graph.drawn ? extent(graph.places.x) : [0, SUMMARY_BOX.width];
  const [top, bottom] = graph.drawn ? extent(graph.places.y) : [0, SUMMARY_BOX.height];
  // Room for the outermost nodes and their labels, which grow with the pane.
  const unit = clamp(Math.sqrt(width * height) / 36, 13, 28);
  const [above, below, beside] = (graph.drawn && graph.size > 50 ? [2.5, 1.8, 2.2] : [3.6, 2.2, 2.8]).map((units) => units * unit);
  const across = (width - 2 * Math.min(beside, width / 13)) / (right - left || 1);
  const down = (height - above - below) / (bottom - top || 1);
  const widening = pliant && across / down > 0 ? clamp(across / down, ...give(graph)) : 1;
  const scale = Math.max(0.001, Math.min(across / widening, down));
  return { x: (widening * (left + right)) / 2, y: (top + bottom) / 2 - (above - below) / 2 / scale, scale, width, height, widening };
}

export const toScreen = (view, x, y) => [(x * view.widening - view.x) * view.scale + view.width / 2, (y - view.y) * view.scale + view.height / 2];

export const fromScreen = (view, x, y) => [((x - view.width / 2) / view.scale + view.x) / view.widening, (y - view.height / 2) / view.scale + view.y];

// The side of the square that each node has to itself on the screen, if all were evenly spread.
export function roomPerNode({ places, size }, view) {
  places.area ??= [places.x, places.y].map((values) => span(values)).reduce((area, [least, most]) => area * Math.max(most - least, 1000), 1);
  return view.scale * Math.sqrt((places.area * view.widening) / size);
}

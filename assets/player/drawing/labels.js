// Labels go where there is room, the most important first. None overlaps another or covers a broker.

import { clamp, shortened } from "../dom.js";
import { textWidth } from "../pens/pens.js";
import { traceLine, tracePlate, traceShape } from "../pens/shapes.js";
import { textOn } from "../theme.js";
import { Board } from "./board.js";
import { toScreen } from "./camera.js";

const PIXELS_PER_LABEL = 9000;
const MOST_INSISTED_ON = 200;
const MOST_TRIED = 1200;
const CROWD = 600; // nodes in view

// `reserved` are the boxes of the controls that lie over the picture.
export function placeLabels(scene, view, at, reserved) {
  const { focus, weights, states } = scene;
  const board = boardFor(scene, view, at, reserved);
  const zoom = clamp(Math.sqrt(view.width * view.height) / 670, 0.92, 1.6);
  const size = weights || at.base < 8 ? 12 * zoom : clamp(at.base * 0.85, 11.5, 19);
  const type = { zoom, size, strong: Math.max(size, 14 * zoom) };
  for (const { x, y, text } of scene.notes ?? []) {
    const style = { size, fill: scene.theme.soft };
    board.put({ text, style }, [...toScreen(view, x, y), textWidth(text, style), size]);
  }

  const inView = (node) => at.x[node] >= 0 && at.y[node] >= 0 && at.x[node] <= view.width && at.y[node] <= view.height;
  const lit = (node) => !focus || focus.near.has(node);
  const special = at.special.filter(inView).reverse();
  const plain = [];
  for (let rank = (scene.order ?? states).length - 1; rank >= 0 && plain.length < MOST_TRIED; rank--) {
    const node = scene.order?.[rank] ?? rank;
    if (states[node] && inView(node) && !at.stressed.has(node) && (lit(node) || (!weights && at.base >= 8.5))) plain.push(node);
  }
  const unnamed = (node) => scene.names[node] && node !== scene.subject && !nameInside(board, scene, node);
  const [first, rest] = [special.filter(unnamed), plain.filter(unnamed).filter(lit)];

  for (const [node, text] of scene.tags) {
    const style = { size: type.strong, bold: true, halo: scene.theme.paper, fill: node === scene.subject ? at.accent : scene.theme.gold };
    if (special.includes(node)) board.beside({ node, text: shortened(text, 30), style }, { side: "above", insist: true });
  }
  nameSpecial(board, scene, first, type);
  nameLargest(board, scene, rest, type, view.width * view.height);
  return board.labels;
}

function boardFor({ graph, tied, tags, focus }, view, at, reserved) {
  const board = new Board(view, at);
  const disc = (node, share) => [at.x[node], at.y[node], share * at.outer(node), share * at.outer(node)];
  for (const box of reserved) board.firm.take(box);
  for (const point of graph.drawn ? at.lanes : []) board.soft.take([...point, 5, 5]);
  for (const node of at.special) {
    if (tied.has(node) || tags.has(node) || node === focus?.node) board.firm.take(disc(node, 2), node + 1);
    else board.soft.take(disc(node, 1.8), node + 1);
  }
  for (const node of at.plain.slice(-CROWD)) if (at.radius(node) >= 3 && (!focus || focus.near.has(node))) board.soft.take(disc(node, 1.7), node + 1);
  return board;
}

// A large node holds a short name, or its hops. Returns whether it now has its name.
function nameInside(board, { graph, names, depths, weights, tied }, node) {
  const radius = weights ? board.at.radius(node) : board.at.base;
  if (radius < 8.5 || !(depths || graph.shortNames) || (weights && tied.has(node))) return false;
  const [text, { text: fill, alpha }] = [depths ? String(depths[node]) : names[node], board.at.style(node)];
  const style = { size: Math.max(9, radius * (text.length > 2 ? 0.72 : 0.92)), bold: true, fill, alpha: alpha && Math.min(2 * alpha, 0.7) };
  return board.inside({ node, text, style }) && !depths;
}

// A summary says on which side each name goes.
function nameBeside(board, { names, sides }, node, label, how) {
  const text = shortened(names[node], sides ? 34 : label.plate ? 30 : 22);
  return board.beside({ node, text, struck: sides?.[node] === "right", ...label }, { side: sides?.[node], ...how });
}

// The selected node, the brokers, and whatever else the step points at.
function nameSpecial(board, scene, nodes, { size, strong }) {
  const { theme, focus, graph, tied, path } = scene;
  const [SELECTED, LEADING, BROKER, OTHER] = [0, 1, 2, 3];
  const rankOf = (node) => (node === focus?.node ? SELECTED : board.at.leading.has(node) ? LEADING : tied.has(node) ? BROKER : OTHER);
  for (const node of nodes.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, MOST_INSISTED_ON)) {
    const [rank, faded] = [rankOf(node), focus && !focus.near.has(node)];
    const farthest = graph.sides && [path[0], path.at(-1)].includes(node);
    const plate = graph.drawn && !faded && (rank === SELECTED ? theme.ink : farthest ? theme.violet : rank === LEADING && board.at.tieColour(node));
    const style = plate ? { size: strong, bold: true, fill: textOn(plate) }
      : { size: rank === BROKER ? size - 1 : size, bold: rank !== BROKER || tied.size < 40, halo: theme.paper, fill: faded ? theme.rim : theme.ink };
    nameBeside(board, scene, node, { style, plate }, { tolerance: 1, insist: rank !== OTHER || scene.states[node] === "pick" || farthest });
  }
}

// As many as the pane has room for, and so more of any one part as it is zoomed into.
// In a crowd they keep their distance, so that every part gets one.
function nameLargest(board, scene, nodes, { size, zoom }, area) {
  const { graph, states, weights, theme, colouring, focus } = scene;
  const { x, y } = board.at;
  const crowd = nodes.length > CROWD;
  const clear = (node) => !board.firm.taken([x[node], y[node], 2, 2])
    && !(crowd && board.labels.some((label) => (x[label.node] - x[node]) ** 2 + (y[label.node] - y[node]) ** 2 < (75 * zoom) ** 2));
  let budget = graph.size <= 50 || !graph.drawn ? nodes.length : (area / (PIXELS_PER_LABEL * zoom ** 2) - board.labels.length / 2) * (crowd ? 0.45 : 1);
  if (!colouring && !crowd) nodes.sort((a, b) => (states[a] === "deleted") - (states[b] === "deleted"));
  nodes.forEach((node, place) => {
    if (budget <= 0 || !clear(node)) return;
    const quiet = graph.drawn && !colouring && !focus && ["covered", "deleted"].includes(states[node]);
    const look = quiet ? { fill: theme.soft, alpha: board.at.style(node).alpha } : { fill: theme.ink };
    const style = { size: size - 0.5 + (weights ? 2.2 * zoom * weights[node] : 0), halo: theme.paper, ...look };
    budget -= nameBeside(board, scene, node, { style, outlined: crowd }, { tolerance: crowd ? 1 : place < 12 ? 0.25 : 0.03 });
  });
}

export function paintLabels(pen, labels, at, theme) {
  for (const { node, box: [x, y, width, height] } of labels.filter((label) => label.away)) {
    const end = [clamp(at.x[node], x - width / 2, x + width / 2), clamp(at.y[node], y - height / 2, y + height / 2)];
    const share = at.outer(node) / Math.hypot(end[0] - at.x[node], end[1] - at.y[node]);
    pen.path(traceLine([at.x[node] + (end[0] - at.x[node]) * share, at.y[node] + (end[1] - at.y[node]) * share], end), { stroke: theme.soft, width: 0.9 });
  }
  // In a crowd it must be plain whose label each is.
  for (const { node } of labels.filter((label) => label.outlined)) {
    pen.path((path) => traceShape(path, at.style(node).shape, at.x[node], at.y[node], Math.max(at.radius(node), 2.5)), { fill: at.style(node).fill, stroke: theme.ink, width: 1 });
  }
  for (const { text, style, plate, struck, box: [x, y, width, height] } of labels) {
    if (plate) pen.path((path) => tracePlate(path, x, y, width, height), { fill: plate, stroke: at.base < 3 ? theme.ink : theme.paper, width: 1.4 });
    // In a summary a name stands on the line to its group, which must not show between the letters.
    if (struck) pen.path(traceLine([x - width / 2, y], [x + width / 2, y]), { stroke: theme.paper, width: 5 });
    pen.text(text, x, y, style);
  }
}

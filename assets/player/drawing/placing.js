// Where each node is on the screen, how large, and in what style. Everything from here on is in screen pixels.

import { clamp } from "../dom.js";
import { nodeStyles, onRamp, textOn } from "../theme.js";
import { roomPerNode } from "./camera.js";

export const FADED = 0.16;
const FEW_TIES = 12;

export function place(scene, view) {
  const { places, states, theme, colouring } = scene;
  const [x, y] = [new Float32Array(states.length), new Float32Array(states.length)];
  for (let node = 0; node < states.length; node++) {
    x[node] = (places.x[node] * view.widening - view.x) * view.scale + view.width / 2;
    y[node] = (places.y[node] - view.y) * view.scale + view.height / 2;
  }
  const accent = colouring ? theme.ink : theme.blue;
  const leading = leadingTies(scene);
  const stressed = stressedNodes(scene);
  const styleOf = styler(scene, accent);
  const rare = rarity(scene);
  const { base, radii } = sizer(scene, view, stressed, leading, rare);
  const [styles, radius] = [new Array(states.length), (node) => radii[node]];
  const isStressed = new Uint8Array(states.length);
  for (const node of stressed) isStressed[node] = 1;

  // Small nodes go under large ones, and those that matter now on top.
  const [behind, before, special] = [[], [], []];
  for (let rank = 0; rank < states.length; rank++) {
    const node = rank < scene.order?.length ? scene.order[rank] : rank;
    if (!states[node]) continue;
    styles[node] = styleOf(node);
    if (x[node] < -60 || y[node] < -60 || x[node] > view.width + 60 || y[node] > view.height + 60) continue;
    const matters = scene.focus ? scene.focus.near.has(node) : rare(node) || (!colouring && states[node] === "uncovered") || scene.targets?.has(node);
    (isStressed[node] ? special : matters ? before : behind).push(node);
  }
  special.sort((a, b) => leading.has(a) - leading.has(b) || (a === scene.subject) - (b === scene.subject));
  const tieColour = (node) => (colouring?.territories && scene.story.ties.length ? colouring.colours[colouring.groups[node] - 2] ?? theme.soft : accent);
  // How far a node reaches with its ring or points.
  const outer = (node) => (states[node] === "newcomer" ? 1.35 * radius(node) : radius(node) + (scene.tied.has(node) ? ringGap(radius(node)) + (base < 3 && radius(node) > 6 ? 4 : 1) : 0));
  return { x, y, base, radii, styles, radius, outer, style: (node) => styles[node], accent, tieColour, leading, stressed, special, lanes: [], plain: behind.concat(before) };
}

export const ringGap = (radius) => clamp(radius * 0.42, 1.6, 7);

// Of many brokers, those who cover most and the latest are drawn in full, so that the others do not bury the network.
function leadingTies(scene) {
  const { tied, story, growing, focus, theme } = scene;
  if (tied.size <= FEW_TIES) return tied;
  const weights = new Map([...tied].map((node) => [node, 0]));
  for (const node of story.bridges.length ? story.bridges.flat() : scene.reach.through) if (weights.has(node)) weights.set(node, weights.get(node) + 1);
  const latest = [...new Set([...story.picks, ...growing])];
  const largest = [...tied].sort((a, b) => weights.get(b) - weights.get(a)).slice(0, theme.groups.length);
  return new Set([...largest, ...(latest.length <= 2 ? latest : []), ...(focus?.path ?? []).filter((node) => tied.has(node))]);
}

// Those that are drawn over everything else, never too small to see, and named first.
function stressedNodes({ states, tied, tags, path, looked, focus, colouring, known, targets, avoided }) {
  const few = (nodes, most = 12) => (nodes && (nodes.size ?? nodes.length) <= most ? nodes : []);
  const marked = [];
  for (const state of colouring ? ["pick"] : ["pick", "center"]) for (let node = states.indexOf(state); node >= 0; node = states.indexOf(state, node + 1)) marked.push(node);
  return new Set([
    ...tied, ...tags.keys(), ...few(path, 60), ...few(looked), ...few(marked, 60), ...few(known), ...few(targets, 30), ...few(avoided),
    ...(focus ? [focus.node, ...few(focus.path, 60)] : []),
  ]);
}

// Whether a node is one of a few that must stand out among thousands: the last red ones, or a tiny territory.
function rarity({ graph, story, states, colouring, targets }) {
  if (!colouring) return (node) => states[node] === "periphery" || states[node] === "center" || (states[node] === "uncovered" && story.left < graph.size / 10);
  const tiny = new Uint8Array(256);
  for (const { group, count } of colouring.territories && !targets ? colouring.entries : []) tiny[group] = count < Math.min(graph.size / 100, 100);
  return (node) => node < graph.size && tiny[colouring.groups[node]] > 0;
}

function sizer(scene, view, stressed, leading, rare) {
  const { graph, states, weights, colouring, places } = scene;
  const styles = nodeStyles(scene.theme);
  const unit = Math.sqrt(view.width * view.height);
  const room = graph.drawn ? roomPerNode(graph, view) : Infinity;
  const most = clamp(unit / (states.length <= 20 && graph.drawn ? 31 : 38), 10, 28);
  const [small, large] = [clamp(0.3 * room ** 0.68, 0.75, most / 2.4), clamp(2.6 * room ** 0.45, 5, 1.25 * most)];
  const base = weights ? small : clamp(0.34 * places.spacing * Math.min(view.widening, 1) * view.scale, Math.min(2.2, 1.3 * small), most);
  const radii = new Float32Array(states.length);
  for (let node = 0, state, scale; node < states.length; node++) {
    if (!states[node]) continue;
    if (states[node] !== state) [state, scale] = [states[node], colouring && states[node] !== "newcomer" ? (weights ? 1 : 0.92) : styles[states[node]].scale];
    const radius = weights && node < weights.length ? small + (large - small) * weights[node] : base;
    radii[node] = (rare(node) ? Math.max(radius, 2.8) : radius) * scale * (scene.sizes ? scene.sizes[node] : 1);
  }
  for (const node of [...(scene.targets ?? []), ...scene.avoided]) radii[node] = Math.max(radii[node], Math.min(3 * small, 5));
  if (scene.focus?.near.size < 500) for (const node of scene.focus.near) radii[node] = Math.max(radii[node], 2.6);
  for (const node of graph.drawn ? stressed : []) {
    const minor = scene.tied.has(node) && !leading.has(node);
    radii[node] = Math.max(radii[node], node === scene.subject ? 12.5 : minor ? 2.8 : scene.tied.has(node) ? (room < 20 ? 8.5 : 7) : 5.5);
  }
  return { base, radii };
}

// Nodes that look alike share one style object.
function styler({ states, theme, colouring, depths, focus, tags, targets, avoided, subject, tied }, accent) {
  const styles = nodeStyles(theme);
  const filled = (fill) => ({ shape: "circle", fill, stroke: theme.paper, text: textOn(fill), width: 1.1 });
  const hollow = { shape: "circle", fill: theme.paper, stroke: theme.rim, dot: theme.edge, text: theme.soft };
  const grouped = colouring && [hollow, ...[theme.other, ...colouring.colours].map(filled)];
  const ringed = depths && theme.rings.map((fill) => ({ ...styles.plain, fill }));
  const variants = new Map();
  const variant = (style, name, changes) => {
    if (!variants.has(style)) variants.set(style, {});
    return (variants.get(style)[name] ??= { ...style, ...changes });
  };
  return (node) => {
    const state = states[node];
    let style = styles[state];
    if (node === subject) style = variant(style, "subject", { fill: accent });
    else if (colouring && !tags.has(node)) {
      style = grouped[colouring.groups[node]];
      if (state === "pick") style = variant(style, "pick", { shape: "diamond" });
    } else if (depths && state === "plain") style = ringed[depths[node] % ringed.length];
    if (!focus && !targets && !avoided.size) return style;
    if (node !== subject && targets?.has(node)) style = variant(style, "target", { shape: "square", stroke: theme.ink, width: 1.4 });
    else if (targets && node !== subject && !tied.has(node)) style = variant(style, "aside", { fill: onRamp([style.fill, theme.paper], 0.55), text: theme.ink });
    if (avoided.has(node)) style = variant(style, "avoided", { fill: theme.paper, stroke: style.dot ?? style.fill, text: theme.soft, width: 1.8 });
    return focus && !focus.near.has(node) ? variant(style, "faded", { alpha: FADED * (node === subject ? 3 : 1) }) : style;
  };
}

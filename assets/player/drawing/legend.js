// A legend's entries, for the screen and for saved pictures alike.

import { number } from "../dom.js";
import { nodeStyles } from "../theme.js";
import { paintMarks, paintRing } from "./paint.js";
import { traceLine } from "../pens/shapes.js";
import { knownStyle } from "./ties.js";

export const SYMBOL = 20;
const RAMP = 96;

// Each entry has a `label`, and may have a `count` and a `symbol` that is `width` wide. Scenes side by side share one legend.
export function legendOf(scenes, runs) {
  const [{ theme, colouring, look, graph }] = scenes;
  const accent = scenes.every((scene) => scene.colouring) ? theme.ink : theme.blue;
  const kinds = new Map(runs.flatMap((run, place) => run.legend.filter(([kind]) => shows(scenes[place], kind))));
  const marks = [...kinds].map(([kind, label]) => ({ label, width: SYMBOL, symbol: (pen, x, y) => paintKind(pen, kind, x + SYMBOL / 2, y, theme, accent) }));
  const sized = graph.drawn && look.size !== "same" && (colouring || look.size !== "ties") && {
    label: `size: ${look.size.replace("attribute:", "")}`, width: SYMBOL + 2,
    symbol: (pen, x, y) => [[4, 2.5], [14, 6]].forEach(([dx, radius]) => pen.nodes([0], sample(x + dx, y, radius, { shape: "circle", fill: theme.other }))),
  };
  // Territories and hops differ from pane to pane; there the brokers' own labels say who has which colour.
  const alike = scenes.every((scene) => JSON.stringify(scene.colouring?.entries) === JSON.stringify(colouring?.entries));
  const coloured = scenes.find((scene) => scene.colouring)?.colouring;
  const groups = !coloured ? [] : !alike && coloured.territories ? [{ label: "Each broker's colour shows whom it covers", title: true }]
    : [coloured.title && { label: coloured.title, title: true }, ...coloured.entries.flatMap((entry) => groupEntry(entry, coloured, theme, alike))];
  return [...groups, ...marks, ...measureEntries(scenes[0]), sized].filter(Boolean);
}

function measureEntries({ measure, theme }) {
  const entry = (label, width, alpha, ...corners) => ({
    label, width: SYMBOL,
    symbol: (pen, x, y) => [[[2, 0], [17, 0]], corners].forEach((line) => pen.path(traceLine(...line.map(([across, down]) => [x + across, y + down])), { stroke: theme.rim, width, alpha })),
  });
  return [
    measure.grades && entry(measure.near, 3.4, 1), measure.grades && entry(measure.far, 1, 0.6),
    measure.hasArrows && entry(measure.arrow, 1.4, 1, [7, -3.5], [13, 0], [7, 3.5]),
  ];
}

// Under another colouring, the steps' own colours mean nothing.
function shows({ colouring, story, path, looked }, kind) {
  if (!colouring) return true;
  const present = { path: path.length > 1, looked: looked.size > 0, broker: story.ties.length > 0 };
  return present[kind] ?? ["bridge", "crossing", "known", "avoided", "target"].includes(kind);
}

function groupEntry({ group, ramp, from, label, count }, { colours }, theme, counted) {
  const strip = (pen, x, y) => ramp.forEach((fill, at) => {
    const [left, right] = [x + 2 + (at * (RAMP - 6)) / ramp.length, x + RAMP - 4];
    pen.path(traceLine([left, y - 5], [right, y - 5], [right, y + 5], [left, y + 5]), { fill });
  });
  if (ramp) return [{ label: from, tight: true }, { label, width: RAMP, symbol: strip }];
  const style = group ? { shape: "circle", fill: colours[group - 2] ?? theme.other } : { shape: "circle", fill: theme.paper, stroke: theme.rim };
  const symbol = (pen, x, y) => pen.nodes([0], sample(x + 8, y, 6, style));
  return { label, count: counted && count != null ? `(${number(count)})` : "", strong: group > 1, ...(group != null && { width: 17, symbol }) };
}

const sample = (x, y, radius, style) => ({ x: [x], y: [y], radius: () => radius, outer: () => radius, style: () => style });

function paintKind(pen, kind, x, y, theme, accent) {
  const styles = nodeStyles(theme);
  const line = { bridge: { stroke: accent, width: 2.6 }, crossing: { stroke: theme.rim, width: 1.4 }, known: { ...knownStyle(theme), dash: [3, 4] } }[kind];
  if (line) return pen.path(traceLine([x - 8, y + 3], [x + 8, y - 3]), line);
  if (kind === "path") return pen.path(traceLine([x - 8, y + 3], [x, y - 3], [x + 8, y + 3]), { stroke: theme.violet, width: 3 });
  const style = { newcomer: { ...styles.newcomer, fill: accent }, target: { ...styles.covered, shape: "square", stroke: theme.ink, scale: 0.9 } }[kind] ?? styles[kind];
  const at = sample(x, y, style ? 6.5 * Math.min(style.scale, 1.05) : 5, { ...(style ?? styles.covered), alpha: undefined });
  if (kind === "broker") paintRing(pen, at, 0, theme, accent);
  pen.nodes([0], at);
  return paintMarks(pen, at, 0, theme, { looked: kind === "looked", avoided: kind === "avoided" });
}

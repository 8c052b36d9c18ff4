// The ways to colour the nodes. A colouring gives each node a `group`, each group a colour, and a legend.

import { counted, nounOf, number, shortened, shown, span } from "../dom.js";
import { onRamp } from "../theme.js";
import { measureOf } from "./measure.js";

const SHADES = 24;

// `groups` holds 0 for a node with no value, 1 for the rest that got no colour, and from 2 on the `colours`.
const NONE = 0;
const OTHER = 1;

// What the menu offers for a run, as [key, title].
export function colourChoices(graph, run) {
  const subject = graph.names[run.member] ?? "the newcomer";
  return [
    run.legend.some(([kind]) => ["uncovered", "plain", "pick"].includes(kind)) && ["steps", run.alone ? (run.table ? "Center and periphery" : "The lesson") : "The algorithm's steps"],
    run.sides && ["side", "Side"],
    !run.alone && ["territory", run.people ? "Who leads to whom" : "Who covers whom"],
    ["hops", run.alone ? `Hops from the chosen ${nounOf(run)}` : `${measureOf(run).hops ? "Hops" : "Distance"} from ${shortened(subject, 18)}`],
    ["community", "Community"],
    ...graph.attributes.map(({ name }) => [`attribute:${name}`, name]),
  ].filter(Boolean);
}

export function defaultColour(graph, run, story) {
  if (run.sides) return "side";
  if (run.table && graph.size > 50) return "community";
  return run.colouring ?? (story.done && !run.still && !graph.figure && story.ties.length ? "territory" : "steps");
}

// Null for the steps' own colours.
export function colouring(key, scene, run, theme, selected) {
  const { graph } = scene;
  const attribute = graph.attributes.find(({ name }) => key === `attribute:${name}`);
  if (attribute) return byValues(attribute, theme);
  if (key === "territory") return byTerritory(scene, run, theme);
  if (key === "hops") return byHops(scene, run, theme, selected);
  if (key === "community") return byCommunity(graph, theme);
  if (key !== "side") return null;
  const entries = run.sides.map(([title, size], side) => ({ group: side + 2, label: shortened(title, 30), count: size }));
  return { groups: Uint8Array.from(graph.sides, (side) => side + 2), colours: theme.groups, entries };
}

function tally(values) {
  const counts = new Map();
  for (let at = 0; at < values.length; at++) if (values[at] != null) counts.set(values[at], (counts.get(values[at]) ?? 0) + 1);
  return counts;
}

// `codes` holds each node's place in `kinds`: −1 for none, and one past the end for another.
// The largest kinds get a colour each, in the order given. `rest` names the others by how many kinds they are.
function categories(codes, kinds, theme, { label, rest, none }) {
  const counts = new Int32Array(kinds.length + 2);
  for (let node = 0; node < codes.length; node++) counts[codes[node] + 1]++;
  const coloured = [...kinds.keys()].sort((a, b) => counts[b + 1] - counts[a + 1]).slice(0, theme.groups.length).sort((a, b) => a - b);
  const slots = Uint8Array.from(counts, (_, code) => (code ? OTHER + 1 + coloured.indexOf(code - 1) : NONE));
  const groups = new Uint8Array(codes.length);
  for (let node = 0; node < codes.length; node++) groups[node] = slots[codes[node] + 1];
  const sizes = new Array(coloured.length + 2).fill(0);
  counts.forEach((count, code) => (sizes[slots[code]] += count));
  const entries = [
    ...coloured.map((code, slot) => ({ group: slot + 2, label: shortened(label(kinds[code]), coloured.length > 4 ? 18 : 28), count: sizes[slot + 2] })),
    sizes[OTHER] && { group: OTHER, label: rest(kinds.length - coloured.length), count: sizes[OTHER] },
    sizes[NONE] && none && { group: NONE, label: none, count: sizes[NONE] },
  ];
  return { groups, colours: theme.groups, entries: entries.filter(Boolean) };
}

// Everyone goes to their nearest broker. Whom the subject reaches as soon without a new tie gets no colour,
// unless there is no new tie at all.
function byTerritory({ graph, story, reach, standing, known, subject, targets }, run, theme) {
  const { through } = reach();
  const brokers = story.ties.length ? story.ties : [...new Set([...known, ...through.filter((first, node) => first === node)])];
  const codeOf = new Int32Array(graph.size).fill(brokers.length);
  brokers.forEach((node, code) => (codeOf[node] = code));
  const covers = run.base === "uncovered" && run.goal !== "diameter";
  const owners = new Int32Array(graph.size);
  for (let node = 0; node < graph.size; node++) owners[node] = through[node] < 0 || (covers && standing[node] === "uncovered") ? -1 : codeOf[through[node]];
  const rest = (more) => [more && counted(more, "other"), story.ties.length && owners.includes(brokers.length) && "someone known"].filter(Boolean).join(", or ");
  const found = categories(owners, brokers, theme, { label: (node) => graph.names[node], rest, none: run.bare ? "out of reach" : "not covered" });
  const counts = tally([...(targets ?? owners.keys())].filter((node) => node !== subject).map((node) => found.groups[node]));
  const entries = found.entries.map((entry) => ({ ...entry, count: counts.get(entry.group) ?? 0 })).filter(({ group, count }) => group !== NONE || count);
  return { ...found, entries, title: run.bare ? "Reached through" : "Covered by", territories: true };
}

function byHops({ graph, reach, subject, measure }, run, theme, selected) {
  const source = !run.alone ? subject : selected ?? graph.degrees.indexOf(span(graph.degrees)[1]);
  const { distance: hops } = run.alone ? graph.reach(source) : reach();
  const values = graph.names.map((_, node) => (hops[node] < 0 ? null : Math.max(hops[node], 1)));
  const title = `${measure.hops ? "Hops" : "Distance"} from ${shortened(graph.names[source] ?? "the newcomer", 22)}`;
  const most = span(values)[1];
  if (most > 9) return shades(title, values, [...theme.ramp].reverse(), "out of reach");
  const counts = tally(hops);
  const colours = Array.from({ length: Math.max(most, 0) }, (_, at) => onRamp(theme.ramp, at / Math.max(most - 1, 1)));
  const entries = colours.map((_, at) => ({ group: at + 2, label: measure.hops ? counted(at + 1, "hop") : String(at + 1), count: counts.get(at + 1) })).filter(({ count }) => count);
  if (values.includes(null)) entries.push({ group: NONE, label: "out of reach", count: values.filter((value) => value == null).length });
  return { title: title.replace("Hops from", "From"), groups: Uint8Array.from(values, (value) => (value ? value + 1 : NONE)), colours, entries, plainEdges: true };
}

// `ramp` runs from the highest value to the lowest.
function shades(title, values, ramp, none = "no value") {
  const [least, most] = span(values);
  const colours = Array.from({ length: SHADES }, (_, at) => onRamp(ramp, 1 - at / (SHADES - 1)));
  const groups = Uint8Array.from(values, (value) => (value == null ? NONE : 2 + Math.round(((SHADES - 1) * (value - least)) / (most - least || 1))));
  const missing = values.filter((value) => value == null).length;
  const entries = [{ ramp: colours, from: shown(least), label: shown(most) }, ...(missing ? [{ group: NONE, label: none, count: missing }] : [])];
  return { title, groups, colours, entries, plainEdges: true };
}

function byValues({ name, numeric, values }, theme) {
  const counts = tally(values);
  const title = shortened(name, 24);
  if (numeric && counts.size > theme.groups.length) return shades(title, values, theme.ramp);
  const kinds = [...counts.keys()].sort((a, b) => (numeric ? a - b : counts.get(b) - counts.get(a)));
  const codes = new Map(kinds.map((kind, code) => [kind, code]));
  return { title, ...categories(values.map((value) => codes.get(value) ?? -1), kinds, theme, { label: shown, rest: (more) => counted(more, "other value"), none: "no value" }) };
}

// Each is named after its best-connected member. Past the palette's end, one takes the colour that it borders least.
function byCommunity({ communities, degrees, names, edges }, theme) {
  const heads = [];
  communities.forEach((community, node) => degrees[node] > (degrees[heads[community]] ?? 0) && (heads[community] = node));
  const codes = communities.map((community, node) => (degrees[node] ? community : -1));
  const found = categories(codes, heads, theme, { label: (head) => names[head], rest: () => "", none: "no ties" });
  const borders = heads.map(() => []);
  for (let at = 0; at < edges.length; at += 2) {
    const [a, b] = [communities[edges[at]], communities[edges[at + 1]]];
    if (a !== b) borders[Math.max(a, b)].push(Math.min(a, b));
  }
  const slots = [];
  borders.forEach((larger, community) => {
    const clashes = theme.groups.map((_, slot) => (slot === community % theme.groups.length ? 0 : 0.5));
    for (const other of larger) clashes[slots[other]]++;
    slots.push(community < clashes.length ? community : clashes.indexOf(Math.min(...clashes)));
  });
  const more = heads.length - theme.groups.length;
  const entries = [...found.entries.filter(({ group }) => group !== OTHER), ...(more > 0 ? [{ label: `${number(more)} smaller ones share these colours` }] : [])];
  return { ...found, title: "Community around", groups: Uint8Array.from(codes, (code) => (code < 0 ? NONE : slots[code] + 2)), entries };
}

// The picture of a large network: brokers, what each covers as one group, and the path to the farthest node.

import { counted, number } from "../dom.js";
import { measureOf } from "./measure.js";
import { degreeText, replay } from "./scene.js";

export const SUMMARY_BOX = { width: 10000, height: 5400 };
const SUMMARY_ROWS = 6;

// One row a picking step. If there are too many, the older ones share a row.
function summaryRows(run, index) {
  const rows = [...(run.rows ?? [])];
  for (const frame of run.rows ? [] : run.frames.slice(0, index + 1)) {
    if (frame.picked) rows.push({ nodes: frame.picked, gain: null });
    if (frame.gain != null && rows.length) rows.at(-1).gain = frame.gain;
  }
  if (rows.length <= SUMMARY_ROWS) return rows;
  const older = rows.splice(2, rows.length - SUMMARY_ROWS + 1);
  rows.splice(2, 0, { nodes: older.flatMap((row) => row.nodes), gain: older.reduce((sum, row) => sum + row.gain, 0) });
  return rows;
}

// Two networks as one disc each, with the latest new ties between them.
function addMerger(scene, add, run) {
  const { graph, story } = scene;
  const wholes = run.sides.map(([title, size], side) => add(side ? 8800 : 1200, 2700, "plain", `${title}: ${number(size)}`, { size: 1 + 2.5 * Math.sqrt(size / graph.size) }));
  const latest = story.bridges.slice(-SUMMARY_ROWS);
  scene.bridges = latest.map((pair, row) => pair.map((node) => {
    const side = run.sideOf[node];
    const end = add(side ? 6200 : 3800, 2700 + 850 * (row - (latest.length - 1) / 2), "covered", graph.names[node], { size: 0.6 });
    scene.edges.push(wholes[side], end);
    scene.tied.add(end);
    return end;
  }));
  if (story.bridges.length > latest.length) scene.notes.push({ x: 5000, y: 0, text: `and ${number(story.bridges.length - latest.length)} earlier` });
  return scene;
}

// `widening` is how much the pane stretches it: a narrow one has room for fewer names.
export function summaryScene(graph, run, index, widening) {
  const story = replay(run, index);
  const onDiameter = run.goal === "diameter";
  const scene = {
    graph, story, measure: measureOf({}), places: { x: [], y: [], spacing: 760 / Math.min(widening, 1) }, states: [], names: [], sizes: [], details: [], sides: [], edges: [], path: [], notes: [],
    tied: new Set(), known: new Set(), avoided: new Set(), tags: new Map(), looked: new Set(), growing: new Set(),
    describe: (node) => scene.details[node],
  };
  const add = (x, y, state, name, { size = 1, side = "below", details = [name] } = {}) => {
    for (const [key, value] of Object.entries({ states: state, names: name, sizes: size, sides: side, details })) scene[key].push(value);
    scene.places.x.push(x);
    return scene.places.y.push(y) - 1;
  };
  if (run.sides) return addMerger(scene, add, run);
  const member = (node) => [graph.names[node], degreeText(graph, run, node)];
  const bulk = (nodes, most) => 0.6 + most * Math.sqrt(nodes / graph.size);

  scene.subject = add(500, 2100, story.ties.length ? "newcomer" : null, "", { details: [run.subject ?? "The newcomer", counted(story.ties.length, "tie")] });
  scene.tags.set(scene.subject, run.subject ?? "newcomer");
  // Rows are placed for the run's end, so that they stay put on the way there.
  const heights = summaryRows(run, run.frames.length - 1).map((row) => Math.max(560, 430 * bulk(row.gain ?? 0, 2.3)));
  const total = heights.reduce((sum, height) => sum + height, 0);
  const spread = Math.min(4100 / total, 1.5);
  let top = 2100 - (total * spread) / 2;
  summaryRows(run, index).forEach((row, slot) => {
    const y = top + (heights[slot] * spread) / 2;
    top += heights[slot] * spread;
    const current = !run.still && row.nodes[0] === story.picks[0];
    const name = row.nodes.length > 2 ? counted(row.nodes.length, run.people ? "person" : "broker") : row.nodes.map((node) => graph.names[node]).join(" + ");
    const broker = add(2600, y, current ? "pick" : "covered", name, { size: 0.72, side: "right", details: row.nodes.length > 1 ? [name] : member(row.nodes[0]) });
    scene.tied.add(broker);
    if (current && story.frame.picked) scene.growing.add(broker);
    if (row.gain == null) return;
    const text = onDiameter ? `${number(row.gain)} now close` : `${run.rows ? "nearest to" : "covers"} ${number(row.gain)}`;
    const state = current ? "fresh" : run.deletes ? "deleted" : "covered";
    scene.edges.push(broker, add(5700, y, state, text, { size: bulk(row.gain, 2.3 * Math.min(spread, 1.3) ** 2), side: "right" }));
  });
  if (story.left) add(8900, 2100, "uncovered", `${number(story.left)} ${onDiameter ? "too far" : "uncovered"}`, { size: bulk(story.left, 3.4) });
  if (run.unreached) add(8900, 2100, "deleted", `${number(run.unreached)} out of reach`, { size: bulk(run.unreached, 3.4) });
  const marked = story.rival ?? story.center;
  if (marked != null) {
    const role = story.rival != null ? "more central" : "center node";
    scene.tags.set(add(8900, 250, "center", graph.names[marked], { size: 0.8, side: "right", details: member(marked) }), role);
  }

  const route = story.frame.path?.length > 1 ? story.frame.path : story.far;
  const walking = route === story.frame.path && !onDiameter;
  if (route.length > 1) {
    const title = walking ? "The walk from the leaf" : onDiameter ? "A longest shortest path" : "The path to the farthest member";
    scene.notes.push({ x: 5000, y: 4520, text: `${title}: ${counted(route.length - 1, "hop")}` });
    const ends = widening < 0.5 ? 2 : widening < 0.8 ? 3 : 5;
    const stops = route.length > 2 * ends + 1 ? [...route.slice(0, ends), null, ...route.slice(-ends)] : route;
    const gap = Math.min(1400 / Math.min(widening, 1), 9000 / (stops.length - 1));
    stops.forEach((node, place) => {
      const x = 5000 + (place - (stops.length - 1) / 2) * gap;
      const beyond = !onDiameter && !walking && route.indexOf(node) > run.radius;
      const stop = node === graph.size ? add(x, 5000, "newcomer", "newcomer", { size: 0.65 })
        : node === null ? add(x, 5000, "deleted", `${number(route.length - 2 * ends)} more`, { size: 0.65 })
        : add(x, 5000, beyond ? "uncovered" : "covered", graph.names[node], { size: 0.65, details: member(node) });
      scene.path.push(stop);
    });
  }
  return scene;
}

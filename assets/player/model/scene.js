// Replays a run up to one frame, and says in what state each node then is.

import { counted, listed, number } from "../dom.js";
import { measureOf } from "./measure.js";

// What has happened up to frame `index`, whatever the picture.
export function replay(run, index) {
  const story = { frame: run.frames[index], ties: [], bridges: [], picks: [], center: null, far: [], done: index === run.frames.length - 1 };
  for (const frame of run.frames.slice(0, index + 1)) {
    for (const node of frame.picked ?? []) story.ties.push(node);
    for (const pair of frame.bridges ?? []) story.bridges.push(pair);
    story.picks = frame.picked ?? (frame.gain != null ? story.picks : []);
    story.center = frame.center ?? story.center;
    story.far = frame.far ?? story.far;
    story.left = frame.left ?? story.left;
    story.diameter = frame.diameter ?? story.diameter;
  }
  story.rival = story.done ? run.verdict?.rival : null;
  return story;
}

export const hasNewcomer = (run) => !run.alone && run.member == null;

// The subject is whoever gets the new ties: the newcomer, whose number is the network's size, or a member.
export function networkScene(graph, run, index) {
  const story = replay(run, index);
  const { frame } = story;
  const subject = run.member ?? graph.size;
  const states = new Array(graph.size + 1).fill(run.base);
  run.frames.slice(0, index + 1).forEach((past, at) => {
    const settled = run.deletes && !story.done ? "deleted" : at === index && at > 0 ? "fresh" : "covered";
    for (const node of past.uncovered ?? []) states[node] = "uncovered";
    for (const node of past.covered ?? []) states[node] = settled;
  });
  for (const [state, nodes] of Object.entries(frame.marks ?? {})) for (const node of nodes) states[node] = state;
  const standing = states.slice();
  for (const node of story.ties) if (states[node] === "deleted") states[node] = "covered";
  if (story.center != null && story.rival == null) states[story.center] = "center";
  for (const node of story.picks) if (!run.still) states[node] = "pick";
  if (story.rival != null) states[story.rival] = "center";
  const known = new Set(run.known);
  states[graph.size] = null;
  if (story.ties.length || known.size || subject < graph.size) states[subject] = "newcomer";

  const tags = new Map([[subject, graph.names[subject] ?? "newcomer"]]);
  if (story.rival != null) tags.set(story.rival, "more central");
  const measure = measureOf(run);
  let reach;
  const scene = {
    graph, story, states, standing, subject, known, tags, measure, names: graph.names, edges: graph.edges, depths: frame.depths,
    tied: new Set([...story.ties, ...story.bridges.flat()]), avoided: new Set(run.avoided), targets: run.targets && new Set(run.targets),
    looked: new Set(frame.looked), path: frame.path ?? [], growing: new Set([...(frame.picked ?? []), ...(frame.bridges ?? []).flat()]),
    reach: () => (reach ??= graph.reach(subject, [...known, ...story.ties], measure.lengths)),
    roles: (node) => roles(scene, run, node),
    describe: (node) => node === graph.size
      ? ["The newcomer", counted(story.ties.length + known.size, "tie")]
      : [graph.names[node], `${degreeText(graph, run, node)} · eccentricity ${graph.profile(node).eccentricity}`, ...scene.roles(node)],
  };
  return scene;
}

export const degreeText = ({ degrees }, run, node) => (run.people ? counted(degrees[node], "tie") : `Degree ${number(degrees[node])}`);

// What a node is in this scene, in a few short sentences.
function roles({ graph, story, standing, subject, known, avoided, targets, depths, reach: searched }, run, node) {
  const reach = searched();
  const uncovered = standing[node] === "uncovered";
  const contact = graph.names[reach.through[node]];
  const partners = story.bridges.filter((pair) => pair.includes(node)).map(([a, b]) => graph.names[a === node ? b : a]);
  return [
    depths && `${counted(depths[node], "hop")} from ${graph.names[depths.indexOf(0)]}`,
    run.sides?.[graph.sides[node]][0],
    partners.length && `New tie to ${listed(partners, 5)}`,
    run.goal === "diameter" && (uncovered ? `More than ${counted(run.delta, "hop")} from someone` : `Within ${counted(run.delta, "hop")} of everyone`),
    run.goal !== "diameter" && run.base === "uncovered" && (uncovered ? "Not covered" : reach.distance[node] > 1 && `Covered by ${contact}`),
    run.base === "plain" && reach.distance[node] > 1 && (reach.through[node] === node ? "Known slightly" : `Reached through ${contact}`),
    run.bare && reach.distance[node] < 0 && "Out of reach",
    known.has(node) ? "Known already" : reach.distance[node] === 1 && (run.bare ? "A new tie" : "Tied to the newcomer"),
    avoided.has(node) && "Cannot be approached",
    node !== subject && targets?.has(node) && "Has to be reached",
  ].filter(Boolean);
}

// A shortest path from a node to the subject, both included; empty if there is none.
export function pathToSubject(scene, node) {
  const reach = scene.reach();
  const path = reach.distance[node] > 0 ? [node] : [];
  while (path.length && reach.distance[path.at(-1)] > 0) path.push(reach.before[path.at(-1)]);
  return path;
}

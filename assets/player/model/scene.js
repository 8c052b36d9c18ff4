// Replays a run up to one frame, and says what each node then looks like.

import { counted, number } from "../dom.js";

// What has happened up to frame `index`, whatever the picture.
export function replay(run, index) {
  const story = { frame: run.frames[index], ties: [], picks: [], center: null, far: [], done: index === run.frames.length - 1 };
  for (const frame of run.frames.slice(0, index + 1)) {
    if (frame.picked) for (const node of frame.picked) story.ties.push(node);
    story.picks = frame.picked ?? (frame.gain != null ? story.picks : []);
    story.center = frame.center ?? story.center;
    story.far = frame.far ?? story.far;
    story.left = frame.left ?? story.left;
    story.diameter = frame.diameter ?? story.diameter;
  }
  story.rival = story.done ? run.verdict?.rival : null;
  return story;
}

export function networkScene(graph, run, index) {
  const story = replay(run, index);
  const { frame } = story;
  const size = graph.size;
  const states = new Array(size + 1).fill(run.base);
  const coveredBy = new Int32Array(size).fill(-1);
  let latest = -1;
  run.frames.slice(0, index + 1).forEach((past, at) => {
    latest = past.picked?.length === 1 ? past.picked[0] : past.picked ? -1 : latest;
    const settled = run.deletes && !story.done ? "deleted" : at === index && at > 0 ? "fresh" : "covered";
    for (const node of past.uncovered ?? []) states[node] = "uncovered";
    (past.covered ?? []).forEach((node, place) => {
      states[node] = settled;
      coveredBy[node] = past.by?.[place] ?? latest;
    });
  });
  for (const [state, nodes] of Object.entries(frame.marks ?? {})) for (const node of nodes) states[node] = state;
  const standing = states.slice();
  for (const node of story.ties) if (states[node] === "deleted") states[node] = "covered";
  if (story.center != null && story.rival == null) states[story.center] = "center";
  for (const node of story.picks) if (!run.still) states[node] = "pick";
  if (story.rival != null) states[story.rival] = "center";
  states[size] = story.ties.length ? "newcomer" : null;

  const tied = new Set(story.ties);
  const tags = new Map([[size, "newcomer"]]);
  if (story.rival != null) tags.set(story.rival, "more central");
  const status = (node) => {
    if (frame.depths) return `${counted(frame.depths[node], "hop")} from ${graph.names[frame.depths.indexOf(0)]}`;
    if (run.base !== "uncovered") return null;
    if (run.goal === "diameter") return standing[node] === "uncovered" ? `More than ${counted(run.delta, "hop")} from someone` : `Within ${counted(run.delta, "hop")} of everyone`;
    if (standing[node] === "uncovered") return "Not covered";
    return coveredBy[node] < 0 ? "Covered" : `Covered by ${graph.names[coveredBy[node]]}`;
  };
  return {
    story, states, standing, tied, tags, newcomer: size, x: graph.x, y: graph.y, edges: graph.edges, names: graph.names,
    importance: graph.degrees, get spacing() { return graph.spacing; }, depths: frame.depths, shortNames: graph.shortNames,
    looked: new Set(frame.looked ?? []), path: frame.path ?? [], growing: new Set(frame.picked ?? []),
    describe: (node) => node === size
      ? ["The newcomer", counted(story.ties.length, "tie")]
      : [graph.names[node], `Degree ${number(graph.degrees[node])} · eccentricity ${graph.eccentricities[node]}`,
         status(node), tied.has(node) && "Tied to the newcomer"],
  };
}

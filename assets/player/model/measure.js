// What counts as close in a run: hops either way, unless it has a `measure` (see netbuild/views/picture/ways.py).

import { span } from "../dom.js";

const GRADES = 4;

const HOPS = { hops: true, lengths: null, grades: null, hasArrows: false };
const measures = new WeakMap();

// `lengths` has an entry for each of the graph's `edges`: how long the way from that end is, or 0 if there is none.
// `grades` has one for each edge, from 0 for the longest; it is null if all are equally long.
export function measureOf({ measure }) {
  if (!measure) return HOPS;
  if (!measures.has(measure)) {
    const lengths = Uint8Array.from(atob(measure.lengths ?? ""), (letter) => letter.charCodeAt(0));
    const shorter = lengths.slice(lengths.length / 2).map((_, edge) => Math.min(lengths[2 * edge] || 255, lengths[2 * edge + 1] || 255));
    const [least, most] = span(shorter);
    const range = Math.log(Math.max(most / least, 3)); // a tie that is only twice as long must not fade away
    measures.set(measure, {
      ...measure, lengths,
      grades: most > least ? shorter.map((length) => Math.round((GRADES - 1) * (1 - Math.log(length / least) / range))) : null,
      hasArrows: lengths.some((length, at) => length !== lengths[at ^ 1]),
    });
  }
  return measures.get(measure);
}

// Whether an edge has an arrow that starts at this end: it may be followed only from here, or is shorter from here.
// Where paths run against the ties, the arrows still show the ties' own way.
export function pointsFrom({ lengths, against }, end) {
  const [out, back] = against ? [lengths[end ^ 1], lengths[end]] : [lengths[end], lengths[end ^ 1]];
  return out > 0 && (!back || out < back);
}

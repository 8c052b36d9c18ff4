// The network as the browser holds it: who is next to whom, where they are drawn, and what is known of them.

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase()
  .replace(/[ßæœøłđðþıς]/g, (letter) => ({ ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i", ς: "σ" })[letter]);

export class Graph {
  // See netbuild/views/picture/drawing.py for the content. The extras that arrive later are assigned to it as they come.
  constructor(json) {
    Object.assign(this, { later: [], quick: [], attributes: [] }, JSON.parse(json));
    this.drawn = this.mode === "drawn";
    if (!this.drawn) return;
    const { size } = this;
    const edges = (this.edges = Int32Array.from(this.edges));
    this.degrees = new Int32Array(size);
    for (const node of edges) this.degrees[node]++;
    this.starts = new Int32Array(size + 1);
    this.degrees.forEach((degree, node) => (this.starts[node + 1] = this.starts[node] + degree));
    this.others = new Int32Array(edges.length);
    this.ways = new Int32Array(edges.length); // where in `edges` the way to each of `others` starts
    const filled = this.starts.slice();
    edges.forEach((node, at) => {
      this.ways[filled[node]] = at;
      this.others[filled[node]++] = edges[at ^ 1];
    });
    this.shortNames = this.names.every((name) => name.length <= 3);
    this.places = this.arranged ?? this.given;
  }

  // A summary is told only the names that its runs show.
  learnNames(runs) {
    if (!this.drawn) for (const key of ["names", "degrees"]) this[key] = Object.assign({}, ...runs.map((run) => run[key]));
  }

  neighbours(node) {
    return this.others.subarray(this.starts[node], this.starts[node + 1]);
  }

  // Someone's view of the network: each node's distance from them (−1 if none), the node before it on the way, and the
  // first node of that way. They have their own edges, and `contacts` at a distance of 1. Of equally short ways the one
  // by their own edges counts, and then the first contact's. `lengths` is as in measure.js; without it, it counts hops.
  reach(subject, contacts = [], lengths = null) {
    const [distance, before, through, turn] = [0, 0, 0, 0].map(() => new Int32Array(this.size + 1).fill(-1));
    const { starts, others, ways } = this;
    const waiting = [];
    const offer = (node, from, length, first) => {
      const far = distance[from] + length;
      if (!length || (distance[node] >= 0 && (distance[node] < far || (distance[node] === far && turn[through[node]] <= turn[first])))) return;
      if (distance[node] !== far) (waiting[far] ??= []).push(node);
      distance[node] = far;
      before[node] = from;
      through[node] = first;
    };
    const leave = (node) => {
      const here = distance[node];
      for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
        const other = others[slot];
        if (distance[other] < 0 || distance[other] > here) offer(other, node, lengths ? lengths[ways[slot]] : 1, here ? through[node] : other);
      }
    };
    distance[subject] = 0;
    leave(subject);
    contacts.forEach((contact, place) => {
      if (distance[contact] !== 1) turn[contact] = place;
      offer(contact, subject, 1, contact);
    });
    for (let far = 1; far < waiting.length; far++) for (const node of waiting[far] ?? []) if (distance[node] === far) leave(node);
    return { distance, before, through };
  }

  // The measures of one node that a single search gives, as netbuild/views/picture/extras.py defines them.
  profile(node) {
    const hops = this.reach(node).distance.filter((value) => value > 0);
    const closeness = (hops.length / (hops.reduce((a, b) => a + b, 0) || 1)) * (hops.length / (this.size - 1));
    return { piece: hops.length + 1, eccentricity: hops.reduce((a, b) => Math.max(a, b), 0), closeness };
  }

  // Those whose name holds the text, whatever its case and accents, the likeliest first. Then those with it in an attribute.
  find(text) {
    const sought = folded(text).trim();
    if (!sought) return [];
    this.keys ??= this.names.map(folded);
    this.traitKeys ??= this.names.map((_, node) => folded(this.attributes.map(({ numeric, values }) => (numeric ? "" : values[node])).join("\n")));
    const ranks = this.keys.map((key, node) => {
      const at = key.indexOf(sought);
      if (at < 0) return this.traitKeys[node].includes(sought) ? 1 : 0;
      return key === sought ? 4 : !at || /[^\p{L}\p{N}]/u.test(key[at - 1]) ? 3 : 2;
    });
    return [...ranks.keys()].filter((node) => ranks[node]).sort((a, b) => ranks[b] - ranks[a] || this.degrees[b] - this.degrees[a]);
  }
}

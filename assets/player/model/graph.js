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
    const filled = this.starts.slice();
    edges.forEach((node, at) => (this.others[filled[node]++] = edges[at ^ 1]));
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

  // Someone's view of the network through their `contacts`: each node's hops from them (−1 if none), the node before
  // it on the way, and the contact by which the way starts. Of equally near contacts the first counts.
  reach(subject, contacts) {
    const [hops, before, through, queue] = [0, 0, 0, 0].map(() => new Int32Array(this.size + 1).fill(-1));
    const { starts, others } = this;
    let end = 0;
    const visit = (node, from, contact) => {
      hops[node] = hops[from] + 1;
      before[node] = from;
      through[node] = contact;
      queue[end++] = node;
    };
    hops[subject] = 0;
    for (const contact of contacts) if (hops[contact] < 0) visit(contact, subject, contact);
    for (let next = 0; next < end; next++) {
      const node = queue[next];
      for (let slot = starts[node]; slot < starts[node + 1]; slot++) if (hops[others[slot]] < 0) visit(others[slot], node, through[node]);
    }
    return { hops, before, through };
  }

  // The measures of one node that a single search gives, as netbuild/views/picture/extras.py defines them.
  profile(node) {
    const hops = this.reach(node, this.neighbours(node)).hops.filter((value) => value > 0);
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

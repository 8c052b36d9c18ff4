// Colours, and how each state of a node is drawn. Shape or outline repeats what colour says.

export const THEMES = {
  light: {
    paper: "#ffffff", ink: "#1c2433", soft: "#5b6678", edge: "#a9b2c1", red: "#d6403a", green: "#148a4c",
    mint: "#d3f2df", blue: "#2563eb", yellow: "#f7c948", gold: "#9a7407", grey: "#eef1f5", rim: "#98a2b3",
    violet: "#8b3fd9", slate: "#64748b",
    rings: ["#1e3a8a", "#2563eb", "#0e8fa8", "#148a4c", "#a16207", "#c2410c", "#be185d", "#7e22ce"],
  },
  dark: {
    paper: "#121722", ink: "#e8ecf4", soft: "#a3adbf", edge: "#4d586c", red: "#dd4b45", green: "#1c9e58",
    mint: "#17402b", blue: "#6ea3ff", yellow: "#f7c948", gold: "#ffe9a6", grey: "#232b3a", rim: "#6b778d",
    violet: "#c296ff", slate: "#66768f",
    rings: ["#4f5fd6", "#2f74f0", "#1294ad", "#1c9e58", "#a8720f", "#d1551c", "#d1307a", "#9447dd"],
  },
};

export function nodeStyles(c) {
  return {
    uncovered: { shape: "circle", scale: 1, fill: c.red, stroke: c.paper, text: "#fff" },
    fresh: { shape: "circle", scale: 0.92, fill: c.mint, stroke: c.green, text: c.ink, width: 2 },
    covered: { shape: "circle", scale: 0.8, fill: c.grey, stroke: c.rim, text: c.soft },
    deleted: { shape: "circle", scale: 0.7, fill: c.paper, stroke: c.rim, text: c.soft, dash: [2, 3], alpha: 0.5 },
    pick: { shape: "diamond", scale: 1.15, fill: c.green, stroke: c.paper, text: "#fff" },
    center: { shape: "hexagon", scale: 1.1, fill: c.yellow, stroke: c.gold, text: "#1c2433" },
    newcomer: { shape: "star", scale: 1.15, fill: c.blue, stroke: c.paper, text: "#fff" },
    plain: { shape: "circle", scale: 0.92, fill: c.slate, stroke: c.paper, text: "#fff" },
    periphery: { shape: "square", scale: 1, fill: c.red, stroke: c.paper, text: "#fff" },
  };
}

// The app's background decides; a saved page follows the system.
export function themeNameOf(element) {
  const colour = getComputedStyle(element).getPropertyValue("--st-background-color").trim();
  if (!colour) return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const [red, green, blue] = channels(colour);
  return red + green + blue < 1.5 ? "dark" : "light";
}

export const scratch = document.createElement("canvas").getContext("2d");

export function channels(colour) {
  scratch.fillStyle = colour;
  return [1, 3, 5].map((at) => parseInt(scratch.fillStyle.slice(at, at + 2), 16) / 255);
}

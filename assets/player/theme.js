// Colours, and how each state of a node is drawn. Shape or outline repeats what colour says.
// `groups` follows Okabe and Ito's colours for the colour-blind; `ramp` follows viridis, from strong to weak.

export const THEMES = {
  light: {
    paper: "#ffffff", ink: "#1c2433", soft: "#5b6678", edge: "#a9b2c1", red: "#d6403a", green: "#148a4c",
    mint: "#d3f2df", blue: "#2563eb", yellow: "#f7c948", gold: "#9a7407", grey: "#eef1f5", rim: "#98a2b3",
    violet: "#8b3fd9", slate: "#64748b",
    groups: ["#1479b8", "#eb9d0b", "#0a9e73", "#c9679f", "#62bdee", "#d2540c", "#3b2a8f", "#e3dc55"], other: "#aeb6c3",
    ramp: ["#440f63", "#414487", "#2a788e", "#22a884", "#7ad151", "#ecd81f"],
    rings: ["#1e3a8a", "#2563eb", "#0e8fa8", "#148a4c", "#a16207", "#c2410c", "#be185d", "#7e22ce"],
  },
  dark: {
    paper: "#121722", ink: "#e8ecf4", soft: "#a3adbf", edge: "#4d586c", red: "#dd4b45", green: "#1c9e58",
    mint: "#17402b", blue: "#6ea3ff", yellow: "#f7c948", gold: "#ffe9a6", grey: "#232b3a", rim: "#6b778d",
    violet: "#c296ff", slate: "#66768f",
    groups: ["#2f8fd8", "#f2a91c", "#16b085", "#e08bbb", "#9adcff", "#e5601c", "#7a5af0", "#f0e442"], other: "#68748a",
    ramp: ["#fde725", "#7ad151", "#22a884", "#2a82a0", "#4a55a8", "#63348f"],
    rings: ["#4f5fd6", "#2f74f0", "#1294ad", "#1c9e58", "#a8720f", "#d1551c", "#d1307a", "#9447dd"],
  },
};

export function nodeStyles(c) {
  return {
    uncovered: { shape: "circle", scale: 1, fill: c.red, stroke: c.paper, text: "#fff" },
    fresh: { shape: "circle", scale: 0.92, fill: c.mint, dot: c.green, stroke: c.green, text: c.ink, width: 2 },
    covered: { shape: "circle", scale: 0.8, fill: c.grey, dot: c.rim, stroke: c.rim, text: c.soft },
    deleted: { shape: "circle", scale: 0.7, fill: c.paper, dot: c.rim, stroke: c.rim, text: c.soft, dash: [2, 3], alpha: 0.5 },
    pick: { shape: "diamond", scale: 1.15, fill: c.green, stroke: c.paper, text: "#fff" },
    center: { shape: "hexagon", scale: 1.1, fill: c.yellow, stroke: c.gold, text: "#1c2433" },
    newcomer: { shape: "star", scale: 1.15, fill: c.blue, stroke: c.paper, text: "#fff" },
    plain: { shape: "circle", scale: 0.92, fill: c.slate, stroke: c.paper, text: "#fff" },
    periphery: { shape: "square", scale: 1, fill: c.red, stroke: c.paper, text: "#fff" },
  };
}

// The app's background decides, or the notebook's; a saved page follows the system.
export function themeNameOf(element) {
  const colour = getComputedStyle(element).getPropertyValue("--st-background-color").trim();
  const notebook = frameElement?.ownerDocument.body.dataset.jpThemeLight;
  if (!colour && notebook) return notebook === "true" ? "light" : "dark";
  if (!colour) return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const [red, green, blue] = channels(colour);
  return red + green + blue < 1.5 ? "dark" : "light";
}

// The colour that lies a `share` of the way along several.
export function onRamp(ramp, share) {
  const at = Math.min(Math.floor(share * (ramp.length - 1)), ramp.length - 2);
  const [from, to, part] = [channels(ramp[at]), channels(ramp[at + 1]), share * (ramp.length - 1) - at];
  return `#${from.map((value, channel) => Math.round(255 * (value + (to[channel] - value) * part)).toString(16).padStart(2, "0")).join("")}`;
}

// Whichever of black and white reads better on a colour.
export function textOn(colour) {
  const [red, green, blue] = channels(colour).map((value) => value ** 2.2);
  return 0.213 * red + 0.715 * green + 0.072 * blue > 0.2 ? "#0d1320" : "#ffffff";
}

export const scratch = document.createElement("canvas").getContext("2d");

export function channels(colour) {
  scratch.fillStyle = colour;
  return [1, 3, 5].map((at) => parseInt(scratch.fillStyle.slice(at, at + 2), 16) / 255);
}

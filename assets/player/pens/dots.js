// Small discs by the thousand, set pixel by pixel: several times quicker than paths, and than WebGL without a graphics card.

import { channels } from "../theme.js";

export const RIMLESS_BELOW = 2.2; // radius

const context = document.createElement("canvas").getContext("2d");
let image = null;

// Returns a canvas of `width` by `height` pixels, `ratio` of them to one of ours.
export function dots(nodes, { x, y, radii, styles }, width, height, ratio) {
  if (image?.width !== width || image.height !== height) {
    image = new ImageData(width, height);
    Object.assign(context.canvas, { width, height });
  }
  const tints = new Map();
  const tintsOf = (style) => {
    if (!tints.has(style)) tints.set(style, [tintOf(style.dot ?? style.fill, style.dot ?? style.fill, style), tintOf(style.fill, style.stroke, style)]);
    return tints.get(style);
  };
  discs(new Uint8Array(image.data.buffer).fill(0), width, height, ratio, nodes, x, y, radii, styles, tintsOf);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

// Red, green and blue of the fill, the same of the rim, and the opacity.
const tintOf = (fill, rim, { alpha = 1 }) => Float32Array.of(...[...channels(fill), ...channels(rim)].map((value) => 255 * value), alpha);

function discs(pixels, width, height, ratio, nodes, x, y, radii, styles, tintsOf) {
  for (let place = 0, style, tints; place < nodes.length; place++) {
    const node = nodes[place];
    if (styles[node] !== style) tints = tintsOf((style = styles[node]));
    disc(pixels, width, height, x[node] * ratio, y[node] * ratio, radii[node] * ratio, tints[radii[node] < RIMLESS_BELOW ? 0 : 1]);
  }
}

function disc(pixels, width, height, x, y, radius, tint) {
  const reach = radius - 0.25; // pixels that it barely touches are left out
  const left = Math.max(x - reach, 0) | 0;
  const right = Math.min(x + reach + 1, width) | 0;
  const bottom = Math.min(y + reach + 1, height) | 0;
  for (let row = Math.max(y - reach, 0) | 0; row < bottom; row++) {
    const down = row + 0.5 - y;
    for (let column = left, first = 4 * (row * width + left); column < right; column++, first += 4) {
      const across = column + 0.5 - x;
      const depth = radius + 0.5 - Math.sqrt(across * across + down * down);
      if (depth <= 0.02) continue;
      const over = depth < 1 ? tint[6] * depth : tint[6];
      const total = over + (pixels[first + 3] / 255) * (1 - over);
      const share = over / total;
      const inner = depth - 0.16 * radius;
      const filled = inner >= 1 ? share : inner > 0 ? inner * share : 0;
      pixels[first] = 0.5 + pixels[first] * (1 - share) + tint[0] * filled + tint[3] * (share - filled);
      pixels[first + 1] = 0.5 + pixels[first + 1] * (1 - share) + tint[1] * filled + tint[4] * (share - filled);
      pixels[first + 2] = 0.5 + pixels[first + 2] * (1 - share) + tint[2] * filled + tint[5] * (share - filled);
      pixels[first + 3] = 0.5 + 255 * total;
    }
  }
}

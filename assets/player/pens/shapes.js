// The outlines of nodes and of the labels' plates.

const CORNERS = {
  diamond: { points: 4, turn: 0, reach: () => 1.2 },
  square: { points: 4, turn: 0.5, reach: () => 1.22 },
  hexagon: { points: 6, turn: 0.5, reach: () => 1.08 },
  star: { points: 10, turn: 0, reach: (corner) => (corner % 2 ? 0.62 : 1.35) },
};

export function traceShape(path, shape, x, y, radius) {
  if (shape === "circle") {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
    return;
  }
  const { points, turn, reach } = CORNERS[shape];
  for (let corner = 0; corner < points; corner++) {
    const angle = (2 * Math.PI * (corner + turn)) / points;
    const length = radius * reach(corner);
    path[corner ? "lineTo" : "moveTo"](x + length * Math.sin(angle), y - length * Math.cos(angle));
  }
  path.closePath();
}

export function tracePlate(path, x, y, width, height) {
  const [left, right, above, below, round] = [x - width / 2, x + width / 2, y - height / 2, y + height / 2, Math.min(height, width) / 3];
  path.moveTo(left + round, above);
  for (const [cornerX, cornerY, across, down] of [[right, above, 1, 0], [right, below, 0, 1], [left, below, -1, 0], [left, above, 0, -1]]) {
    path.lineTo(cornerX - across * round, cornerY - down * round);
    path.quadraticCurveTo(cornerX, cornerY, cornerX - down * round, cornerY + across * round);
  }
  path.closePath();
}

export const traceLine = (...points) => (path) => points.forEach(([x, y], at) => path[at ? "lineTo" : "moveTo"](x, y));

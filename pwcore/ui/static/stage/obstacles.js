// What a label and its leader line must keep clear of. A grid of cells finds those near a place among thousands.

const CELL = 32; // pixels

export const square = ([x, y], reach) => ({ x: x - reach, y: y - reach, width: 2 * reach, height: 2 * reach });

export class Obstacles {
  cells = new Map();

  // `fixed` are further obstacles, which several attempts at placing can share.
  constructor(rectangles = [], fixed = null) {
    this.fixed = fixed;
    for (const rectangle of rectangles) this.add(rectangle);
  }

  add(rectangle) {
    for (const cell of cellsOf(rectangle)) {
      if (!this.cells.has(cell)) this.cells.set(cell, []);
      this.cells.get(cell).push(rectangle);
    }
  }

  // Whether the rectangle covers any, apart from the one that it belongs to.
  hit(rectangle, own) {
    const covered = (other) => other !== own && meet(rectangle, other);
    return cellsOf(rectangle).some((cell) => this.cells.get(cell)?.some(covered)) || this.fixed?.hit(rectangle, own);
  }
}

// A line as a chain of small squares that cover it.
export function chain([from, to]) {
  const links = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 3) || 1;
  const at = (share) => [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
  return Array.from({ length: links + 1 }, (_, link) => square(at(link / links), 1.5));
}

const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

function cellsOf({ x, y, width, height }) {
  const cells = [];
  for (let column = Math.floor(x / CELL); column * CELL <= x + width; column++) {
    for (let row = Math.floor(y / CELL); row * CELL <= y + height; row++) cells.push(column * 1024 + row);
  }
  return cells;
}

import { box, unwrap } from 'rxfem';
import { assemble, random } from './systems.js';

const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** A grid of tetrahedra in the unit cube whose points are jittered, in steps, and then moved by `map`. */
export function cubeMesh(steps, { jitter = 0, map = (point) => point } = {}) {
  const { cells, coordinates } = unwrap(box([0, 0, 0], [1, 1, 1], { cells: steps }));
  const next = random();
  const moved = coordinates.map((value) =>
    value > 0 && value < 1 ? value + (jitter * (next() - 0.5)) / steps : value,
  );
  for (let at = 0; at < moved.length; at += 3) moved.set(map([...moved.subarray(at, at + 3)]), at);
  return { cells, coordinates: moved };
}

/** The P1 matrix of −∇·(k∇u), with a penalty that fixes u on the side x = 0. */
export function stiffness({ cells, coordinates }, { conductivity = () => 1, penalty = 1e6 } = {}) {
  return assemble(coordinates.length / 3, (add) => {
    for (let cell = 0; cell < cells.length; cell += 4) {
      const vertices = [...cells.subarray(cell, cell + 4)];
      const [a, b, c, d] = vertices.map((vertex) => [...coordinates.subarray(3 * vertex, 3 * vertex + 3)]);
      const normals = [
        [b, d, c],
        [a, c, d],
        [a, d, b],
        [a, b, c],
      ].map(([p, q, r]) => cross(minus(q, p), minus(r, p)));
      const centre = a.map((value, axis) => (value + b[axis] + c[axis] + d[axis]) / 4);
      const weight = conductivity(centre) / (6 * Math.abs(dot(normals[3], minus(d, a))));
      vertices.forEach((row, i) => {
        vertices.forEach((column, j) => add(row, column, weight * dot(normals[i], normals[j])));
        if (coordinates[3 * row] === 0) add(row, row, penalty * weight * dot(normals[i], normals[i]));
      });
    }
  });
}

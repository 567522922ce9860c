/**
 * The image of the circle about (x0, y0) through ζ = 1 under (z − n)/(z + n) = ((ζ − 1)/(ζ + 1))ⁿ, scaled to chord 1,
 * with its exact incompressible flow. `wedge` and `alpha` are in degrees.
 */
export function karmanTrefftz({ x0 = -0.08, y0 = 0.08, wedge = 12, alpha = 3 } = {}) {
  const n = 2 - wedge / 180;
  const radius = Math.hypot(1 - x0, y0);
  const beta = Math.asin(y0 / radius);
  const angle = (alpha * Math.PI) / 180;
  const image = (share) => {
    const theta = 2 * Math.PI * share - beta;
    const [a, b] = [x0 + radius * Math.cos(theta), y0 + radius * Math.sin(theta)];
    const size = (Math.hypot(a - 1, b) / Math.hypot(a + 1, b)) ** n;
    const turn = n * Math.atan2(2 * b, a * a + b * b - 1);
    const [p, q] = [size * Math.cos(turn), size * Math.sin(turn)];
    const [x, y] = [1 - p * p - q * q, 2 * q].map((part) => (n * part) / ((1 - p) ** 2 + q * q));
    const stretch = (Math.hypot(x - n, y) * Math.hypot(x + n, y)) / (Math.hypot(a - 1, b) * Math.hypot(a + 1, b));
    return { x, y, speed: (2 * Math.abs(Math.sin(theta - angle) + Math.sin(angle + beta))) / stretch };
  };
  const fine = Array.from({ length: 9999 }, (_, i) => image((i + 1) / 10000));
  const chord = Math.max(...fine.map(({ x, y }) => Math.hypot(x - n, y)));
  const scaled = ({ x, y }) => [1 + (x - n) / chord, y / chord];
  return {
    points: (count) => Array.from({ length: count + 1 }, (_, i) => (i % count ? scaled(image(i / count)) : [1, 0])),
    lift: (8 * Math.PI * radius * Math.sin(angle + beta)) / chord,
    surface: fine.map((point) => ({ at: scaled(point), speed: point.speed })),
  };
}

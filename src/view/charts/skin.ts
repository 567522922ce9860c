import type { SkinCurve } from '../frame.js';
import { COLORS, GRAY, plot, type Series } from './plot.js';

/** More points than this add nothing to a small chart. */
const MAX_POINTS = 3000;

function sides(skins: readonly SkinCurve[], key: 'mach' | 'pressureCoefficient'): Series[] {
  return skins.flatMap((skin, body) => {
    const { x, leadingEdge } = skin;
    const stride = Math.ceil(x.length / MAX_POINTS);
    const side = (name: string, from: number, to: number, color: string): Series => {
      const vertices = Array.from({ length: Math.ceil((to - from) / stride) + 1 }, (_, i) =>
        Math.min(to, from + i * stride),
      );
      const points = vertices.map((i) => ({ x: x[i], y: skin[key][i] }));
      return { name: body === 0 ? name : undefined, points, color, style: 'line' };
    };
    return [side('upper side', 0, leadingEdge, COLORS[0]), side('lower side', leadingEdge, x.length - 1, COLORS[1])];
  });
}

/** The pressure along the bodies of a flow, with suction upwards as is the custom, and the Mach number. */
export function skinCharts(skins: readonly SkinCurve[]): HTMLElement[] {
  if (skins.length === 0) return [];
  const charts = [
    plot('Pressure coefficient', { label: 'x' }, { downwards: true }, sides(skins, 'pressureCoefficient')),
  ];
  const mach = sides(skins, 'mach');
  const points = mach.flatMap((side) => side.points);
  if (points.some(({ y }) => y >= 1)) {
    const sonic = points.filter((_, i) => i % 10 === 0).map(({ x }) => x);
    const ends = [Math.min(...sonic), Math.max(...sonic)].map((x) => ({ x, y: 1 }));
    mach.push({ name: 'sonic', points: ends, color: GRAY, style: 'guide' });
  }
  return points.some(({ y }) => y > 0) ? [...charts, plot('Mach number', { label: 'x' }, {}, mach)] : charts;
}

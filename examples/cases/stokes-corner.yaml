# The singular Stokes flow round a re-entrant corner, on three grids that meet there. Its stream function is
# r^(1 + k)·psi(th), where sin(3πk/2) = k. Uniform meshes converge as N^(-k/2), adapted ones as N^(-1/2).
title: Stokes flow round a corner
domain:
  subdomains:
    - { box: [[0, 0], [1, 1]], cells: 4 }
    - { box: [[-1, 0], [0, 1]], cells: 6 }
    - { box: [[-1, -1], [0, 0]], cells: 4 }
define:
  k: 0.544483736782464
  c: cos(k * 3*pi/2)
  r: sqrt(x^2 + y^2)
  th: atan2(-x - y, y - x) + 3*pi/4
  psi: c * (sin((1+k)*th)/(1+k) - sin((1-k)*th)/(1-k)) - cos((1+k)*th) + cos((1-k)*th)
  dpsi: c * (cos((1+k)*th) - cos((1-k)*th)) + (1+k)*sin((1+k)*th) - (1-k)*sin((1-k)*th)
  u: r^k * ((1+k) * sin(th) * psi + cos(th) * dpsi)
  v: r^k * (sin(th) * dpsi - (1+k) * cos(th) * psi)
problem:
  kind: stokes
  boundary:
    - { on: all, value: [u, v] }
  exact: { velocity: [u, v] }
adapt:
  vertices: 4000

# A manufactured compressible flow on two grids that do not match, for measuring orders of convergence.
title: Smooth Stokes flow across a mortar
domain:
  subdomains:
    - { box: [[0, 0], [0.5, 1]], cells: 8 }
    - { box: [[0.5, 0], [1, 1]], cells: 13 }
define:
  u: sin(pi*x) * sin(pi*y)
  v: x^2 * y
  rho: cos(pi*x) * y
problem:
  kind: stokes
  alpha: 1
  gamma: 0.1
  force:
    - (1 + 2*pi^2) * u - pi * sin(pi*x) * y
    - v - 2*y + cos(pi*x)
  source: pi * cos(pi*x) * sin(pi*y) + x^2 + 0.1*rho
  boundary:
    - { on: all, value: [u, v] }
  exact: { velocity: [u, v], density: rho }

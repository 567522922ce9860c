# A flow leaves through two cold walls, and makes layers 1e-4 thick there.
title: Convection layers
domain:
  box: [[0, 0], [1, 1]]
define:
  k: 1e-4
  u: (1 - exp(2*(x - 1)/k)) * (1 - exp((y - 1)/k))
problem:
  kind: elliptic
  conductivity: k
  convection: [2, 1]
  boundary:
    - { on: all, value: u }
  exact: u
adapt:
  vertices: 3000

# Heat from a hot floor: thin cells along it whatever the solution, and the rest of the budget where the error is.
title: Wall layer
domain:
  box: [[0, 0], [2, 1]]
problem:
  kind: elliptic
  boundary:
    - { on: bottom, value: sin(pi*x/2) }
    - { on: top, value: 0 }
adapt:
  vertices: 3000
  walls:
    - { on: bottom, size: 0.001, growth: 1.3 }
  local:
    - { on: top, maxSize: 0.03 }

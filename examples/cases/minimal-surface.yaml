# The least area over a square, between given heights. Scherk's surface is the exact answer.
title: Minimal surface
domain:
  box: [[-1, -1], [1, 1]]
define:
  scherk: log(cos(1.4*y) / cos(1.4*x)) / 1.4
problem:
  kind: minimization
  functional: sqrt(1 + ux^2 + uy^2)
  boundary:
    - { on: all, value: scherk }
  exact: scherk
adapt:
  vertices: 2000

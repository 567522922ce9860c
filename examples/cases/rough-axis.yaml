# Mode 1 of a body of revolution, with a solution that grows as the cube root of the radius y.
title: Rough at the axis
domain:
  box: [[0, 0], [1, 1]]
define:
  u: cbrt(y) * x^2
problem:
  kind: axisymmetric
  source: 8/9 * u / y^2 - 2*cbrt(y)
  boundary:
    - { on: top, flux: u/3 }
    - { on: right, flux: 2*u }
  exact: u
adapt:
  vertices: 2000

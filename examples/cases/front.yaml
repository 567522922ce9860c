# The best mesh for a given function:
# thin cells follow a flower-shaped front.
title: Thin front
domain:
  box: [[-1, -1], [1, 1]]
  cells: 16
define:
  petals: 5
  width: 0.03
  radius: 0.6 + 0.2*sin(petals*atan2(y, x))
problem:
  kind: interpolation
  functions:
    f: tanh((radius - hypot(x, y))/width) + x*y
adapt:
  vertices: 3000

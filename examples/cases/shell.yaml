# Tetrahedra flatten along a spherical front around a corner of a cube.
title: Front in a cube
domain:
  box: [[0, 0, 0], [1, 1, 1]]
  cells: 5
problem:
  kind: interpolation
  functions:
    f: tanh(15*(0.7 - sqrt((1 - x)^2 + (1 - y)^2 + (1 - z)^2)))
adapt:
  vertices: 1500

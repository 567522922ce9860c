# Bank and Holst's method: four parts of equal error adapt by themselves, on threads or on other machines.
title: Re-entrant corner in four parts
domain:
  polygon: [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]
  size: 0.25
problem:
  kind: elliptic
  source: 1
  boundary:
    - { on: all, value: 0 }
adapt:
  method: bank-holst
  parts: 4
  vertices: 200000

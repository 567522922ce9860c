# Potential flow over a step, on a coarse grid whose nodes move to where they lower the error most.
title: Optimal grid for a step
domain:
  polygon: [[0, 0], [1, 0], [1, -0.5], [3, -0.5], [3, 0.5], [0, 0.5]]
  labels: [wall, wall, wall, outlet, wall, inlet]
  size: 0.12
problem:
  kind: elliptic
  boundary:
    - { on: inlet, value: 0 }
    - { on: outlet, flux: 1 }
adapt:
  method: move-nodes
  iterations: 40

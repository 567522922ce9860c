# Creeping flow over a backward-facing step. The inlet channel meets only the upper half of the wide one, and the last
# subdomain, behind a kinked interface, ends in a free outflow.
title: Channel with a step
domain:
  subdomains:
    - name: inlet
      polygon: [[-1, 0], [0, 0], [0, 1], [-1, 1]]
      labels: [wall, wall, wall, inflow]
      size: 0.2
    - name: step
      polygon: [[0, -1], [2, -1], [2.5, 0], [2, 1], [0, 1]]
      size: 0.3
    - name: outlet
      polygon: [[2, -1], [4, -1], [4, 1], [2, 1], [2.5, 0]]
      labels: [wall, outflow, wall, wall, wall]
      size: 0.45
problem:
  kind: stokes
  degree: 2
  boundary:
    - { on: inflow, value: [4 * y * (1 - y), 0] }
    - { on: outflow, flux: 0 }
    - { on: all, value: 0 }
adapt:
  error: 0.01

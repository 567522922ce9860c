# The lid-driven cavity, on two grids that do not match. The velocity jumps at the lid's ends, where no mesh can bring
# its H1 error down, so the error is judged in L2. The later condition holds at those corners, which keeps them sealed.
title: Lid-driven cavity
domain:
  subdomains:
    - { box: [[0, 0], [0.5, 1]], cells: [4, 8] }
    - { box: [[0.5, 0], [1, 1]], cells: [6, 13] }
problem:
  kind: stokes
  boundary:
    - { on: top, value: [1, 0] }
    - { on: all, value: [0, 0] }
adapt:
  norm: L2
  vertices: 3000

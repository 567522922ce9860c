# Kellogg's checkerboard: four materials meet at a point, where the solution grows as r^0.1.
title: Kellogg's checkerboard
domain:
  curves:
    regions:
      - { name: first, loop: { polygon: [[0, 0], [1, 0], [1, 1], [0, 1]] } }
      - { name: second, loop: { polygon: [[0, 0], [0, 1], [-1, 1], [-1, 0]] } }
      - { name: third, loop: { polygon: [[0, 0], [-1, 0], [-1, -1], [0, -1]] } }
      - { name: fourth, loop: { polygon: [[0, 0], [0, -1], [1, -1], [1, 0]] } }
  size: 0.3
define:
  k: 161.4476387975881
  sigma: -14.92256510455152
  radial: hypot(x, y)^0.1
problem:
  kind: elliptic
  conductivity: { first: k, second: 1, third: k, fourth: 1 }
  exact: &u
    first: radial * cos((pi/2 - sigma)/10) * cos((atan2(y, x) - pi/4)/10)
    second: radial * cos(pi/40) * cos((atan2(-x, y) - pi/2 + sigma)/10)
    third: radial * cos(sigma/10) * cos((atan2(-y, -x) - pi/4)/10)
    fourth: radial * cos(pi/40) * cos((atan2(x, -y) - sigma)/10)
  boundary:
    - { on: all, value: *u }
adapt:
  vertices: 5000

# Laplace's equation around a re-entrant corner of 270°, where the solution's gradient is infinite.
title: Re-entrant corner
domain:
  polygon: [[0, 0], [0, 1], [-1, 1], [-1, -1], [1, -1], [1, 0]]
define:
  theta: atan2(x - y, -x - y) + 3*pi/4 # 0 on the positive y axis, 3π/2 on the positive x axis
  singular: (x^2 + y^2)^(1/3) * sin(2*theta/3)
problem:
  kind: elliptic
  boundary:
    - { on: all, value: singular }
  exact: singular
adapt:
  error: 0.01

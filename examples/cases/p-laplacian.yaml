# −∇·(|∇u|^(p−2) ∇u) = 2 on the unit disc. For p > 2 the second derivatives are infinite at the center.
title: p-Laplacian
domain:
  curves:
    boundary: { circle: { center: [0, 0], radius: 1 } }
define:
  p: 4
  q: p / (p - 1)
problem:
  kind: minimization
  functional: (ux^2 + uy^2)^(p/2) / p - 2*u
  boundary:
    - { on: all, value: 0 }
  exact: (1 - hypot(x, y)^q) / q
adapt:
  vertices: 2000

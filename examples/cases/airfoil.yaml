# Compressible potential flow, with a shock on the upper side.
title: Transonic airfoil
domain:
  airfoil: naca2412
problem:
  kind: potential-flow
  mach: 0.68
  alpha: 1
adapt:
  vertices: 3000

# Kucwaj's method: the circulation by the secant method, and sizes scaled by an indicator, on a new mesh each time.
title: Airfoil by a size function
domain:
  airfoil: naca0012
problem:
  kind: potential-flow
  mach: 0.1
  alpha: 5
  kutta: secant
adapt:
  method: size-function
  indicator: gradient-spread
  vertices: 3000

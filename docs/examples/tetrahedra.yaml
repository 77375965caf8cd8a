# Curved tetrahedra in a ball.
# Gives errors.max < 1e-4
mesh: { file: ../../meshes/ball.msh }
element: { order: 7 }
exact: sin(x + 2*y) * exp(z)
boundaries:
  sphere: { robin: { epsilon: 1, value: exact, flux: exact } }

# Hierarchical elements on triangles and quadrilaterals together, with a diffusion matrix.
# Gives errors.max < 1e-9
mesh: { file: ../../meshes/mixed.msh }
element: { basis: modal, order: 7 }
equation:
  diffusion: [[2 + x, 0.5], [0.5, 1]]
exact: exp(x) * sin(6*y)
boundaries:
  top: { neumann: exact }
  '*': { dirichlet: exact }

# Triangles that Gmsh has curved to order 6.
# Gives errors.max < 1e-7
mesh: { file: ../../meshes/disk.msh }
element: { order: 8 }
exact: (1 - x^2 - y^2) * cos(3*x)
boundaries:
  rim: { dirichlet: 0 }

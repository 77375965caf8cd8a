# h- and p-convergence on a disk that the mesh does not fit.
mesh: { box: { min: [0, 0], max: [1, 1], cells: 8, shape: triangle } }
domain: { circle: { center: [0.52, 0.47], radius: 0.375 }, name: rim }
element: { order: 2 }
exact: exp(x) * sin(3*y)
boundaries:
  rim: { dirichlet: exact }
study:
  vary:
    element.order: [1, 2, 3, 4]
    mesh.refine: [0, 1, 2, 3]

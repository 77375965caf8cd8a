# A disk embedded in a square mesh that knows nothing of it.
# Gives errors.max < 1e-10
mesh: { file: ../../meshes/square.msh }
domain: { circle: { center: [0.5, 0.5], radius: 0.375 }, name: rim }
element: { order: 7 }
exact: cos(2*pi*x) * sin(2*pi*y) + 2*x - y
boundaries:
  rim: { dirichlet: exact }
probes: [[0.5, 0.5]]

# A disk in a mesh that knows nothing of it.
# Drag the disk, or edit anything here.
mesh: { file: meshes/square.msh }
domain:
  circle:
    center: [0.5, 0.5]
    radius: 0.375
  name: rim
element: { order: 4 }

# The source is derived from the exact solution.
exact: cos(3*pi*x) * sin(3*pi*y) + 2*x - y
boundaries:
  rim: { dirichlet: exact }
probes: [[0.5, 0.5]]

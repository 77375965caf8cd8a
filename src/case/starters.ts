// The cases that `lobatto init` writes. They are ASCII, which every editor reads alike. An indented line that starts
// with "# " and a key is an alternative to the line above it.

const poisson = `# -div(diffusion * grad u) + reaction * u = source, on a disk.
# Run it with "lobatto solve". Change a key for one run with --set, as in --set element.order=6.
version: 1

# Named numbers. Any number below may be a formula of them.
parameters:
  radius: 0.375

# The mesh need not fit the domain. The alternatives are a mesh made to fit it, and one from Gmsh.
mesh:
  box: { min: [0, 0], max: [1, 1], cells: 16, shape: triangle }
  # size: 0.1
  # file: part.msh

# Other shapes: ellipse, rectangle, polygon, path, levelSet, union, intersection, difference.
# Without a domain, the whole mesh is used.
domain:
  circle: { center: [0.5, 0.5], radius: radius }
  name: rim

# Where the solution is smooth, a higher order gains more than a finer mesh.
element:
  order: 4

# Data may be formulas of x and y, such as sin(pi*x) * y^2.
equation:
  diffusion: 1
  reaction: 0
  source: 4

# By the name of a shape, a side of the box (xmin, xmax, ...) or a Gmsh group. A side left out has zero flux.
boundaries:
  rim:
    dirichlet: 0
    # robin: { epsilon: 0.1, value: 0 }

# Points at which to report u and its gradient. At the centre, u = radius^2.
probes:
  - [0.5, 0.5]
`;

const electrostatics = `# The capacitance and impedance of a coaxial cable. Units are SI, and charges are per metre of its length.
# Run it with "lobatto solve". Change a key for one run with --set, as in --set parameters.a=0.4e-3.
version: 1

# Named numbers. Any number below may be a formula of them.
parameters:
  a: 0.45e-3 # the radius of the core
  b: 1.5e-3 # the inner radius of the shield

# Curved triangles of about this size are made to fit the shapes.
mesh:
  size: b / 2

# The order starts here, and rises until the results agree to the tolerance.
element:
  order: 4
tolerance: 1e-6

# Without a domain, the problem fills all space.
# Other shapes: ellipse, rectangle, polygon, polyline, path, union, intersection, difference.
domain:
  circle: { center: [0, 0], radius: b }
  name: shield

electrostatics:
  # A conductor has a voltage, or floats with a charge. One without a shape names a boundary.
  conductors:
    core:
      shape: { circle: { center: [0, 0], radius: a } }
      voltage: 1
      # charge: 1e-10
    shield:
      voltage: 0
  # Later materials cover earlier ones, conductors cover all, and the rest is vacuum.
  materials:
    insulation:
      shape: { circle: { center: [0, 0], radius: b } }
      permittivity: 2.1

# Here the capacitance is 2*pi*eps0 * 2.1 / log(b/a). Add "forces" for the force on each conductor.
report: [capacitance, line]

# Points at which to report the potential and the field.
probes:
  - [1e-3, 0]
`;

const magnetostatics = `# The inductance of two parallel wires in open space. Units are SI, and results are per metre of their length.
# Run it with "lobatto solve". Change a key for one run with --set, as in --set parameters.d=5e-3.
version: 1

# Named numbers. Any number below may be a formula of them.
parameters:
  a: 1e-3 # the radius of a wire
  d: 4e-3 # the distance between their centres

# Curved triangles of about this size are made to fit the shapes.
mesh:
  size: a

element:
  order: 6

# Each material may have a relative permeability and a current. The rest is vacuum.
# Here the inductance is mu0/pi * (log(d/a) + 1/4).
magnetostatics:
  materials:
    go:
      shape: { circle: { center: [-d/2, 0], radius: a } }
      permeability: 1
      current: 10
    return:
      shape: { circle: { center: [d/2, 0], radius: a } }
      permeability: 1
      current: -10

# Points at which to report the field.
probes:
  - [0, 0]
`;

const study = `# How fast does the error fall, on a disk that the mesh does not fit?
# Run it with "lobatto study". With --out, it also writes figures, tables and report.html, and can be resumed.
version: 1

mesh:
  box: { min: [0, 0], max: [1, 1], cells: 8, shape: triangle }

domain:
  circle: { center: [0.52, 0.47], radius: 0.375 }
  name: rim

element:
  order: 2

# The source is derived from this, and errors are measured against it.
# Without an exact solution, each run is compared with a finer one.
exact: exp(x) * sin(3*y)

boundaries:
  rim:
    dirichlet: exact
    # robin: { epsilon: 0.1, value: exact, flux: exact }

# Any key of the case can be varied, and every combination is run. The L2 error should fall as h^(order + 1).
study:
  vary:
    element.order: [1, 2, 3]
    mesh.refine: [0, 1, 2]
`;

export const STARTERS: Readonly<Record<string, string>> = { poisson, electrostatics, magnetostatics, study };

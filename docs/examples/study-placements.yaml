# How much the error depends on where the disk lies, for two ways to impose its condition.
parameters: { a: 0.5, b: 0.5 }
mesh: { box: { min: [0, 0], max: [1, 1], cells: 8, shape: triangle } }
domain: { circle: { center: [a, b], radius: 0.375 }, name: rim }
element: { order: 2 }
exact: exp(x) * sin(3*y)
boundaries:
  rim: { dirichlet: exact }
report: [conditionNumber]
study:
  vary:
    enforce:
      default: {}
      extrapolated: { mapping: extrapolation }
    element.order: [2, 4, 6]
  samples:
    count: 12
    seed: 1
    draw:
      parameters.a: { uniform: [0.4, 0.6] }
      parameters.b: { uniform: [0.4, 0.6] }
  show: [errors.max, conditionNumber]

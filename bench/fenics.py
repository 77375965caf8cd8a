"""One measurement of FEniCSx 0.5. It takes the path of a JSON request, or --about, and prints the result as JSON."""

import ctypes
import gc
import json
import resource
import signal
import sys
import time

import dolfinx
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc

WORLD = MPI.COMM_WORLD
COMPILER = {
    "jit_params": {
        "cffi_extra_compile_args": ["-Ofast", "-march=native", "-g0"],
        "cffi_libraries": ["m"],  # for the vectorised sine
        "timeout": 300,
    },
    # By default FFCx rounds its tables to 0 or 1 within 1e-9, which would spoil the errors at high order.
    "form_compiler_params": {"table_rtol": 1e-14, "table_atol": 1e-14},
}
DIRECT = {"ksp_type": "preonly", "pc_type": "cholesky"}
# On two ranks MUMPS outgrows its default margin of workspace, ICNTL(14).
SOLVERS = {
    "CHOLMOD": {**DIRECT, "pc_factor_mat_solver_type": "cholmod"},
    "MUMPS": {**DIRECT, "pc_factor_mat_solver_type": "mumps", "mat_mumps_icntl_14": 60},
    "BoomerAMG": {"ksp_type": "cg", "pc_type": "hypre", "pc_hypre_type": "boomeramg", "ksp_max_it": 1000},
}
# This coarsening keeps the coarse matrices sparser than PETSc's default does.
AMG_IN_3D = {
    "pc_hypre_boomeramg_coarsen_type": "HMIS",
    "pc_hypre_boomeramg_interp_type": "ext+i",
    "pc_hypre_boomeramg_P_max": 4,
}
TINY_ARRAYS = {
    "points": np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0.5]]),
    "vertices": np.array([[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]], dtype=np.int64),
}


def make_mesh(request):
    shape, unghosted = request["shape"], mesh.GhostMode.none
    if "points" in request:
        mine = slice(None if WORLD.rank == 0 else 0)
        geometry = ufl.Mesh(ufl.VectorElement("Lagrange", shape, 1))
        return mesh.create_mesh(WORLD, request["vertices"][mine], request["points"][mine], geometry, unghosted)
    n, cell = request["cells"], getattr(mesh.CellType, shape)
    if shape == "triangle":
        return mesh.create_unit_square(WORLD, n, n, cell, unghosted)
    return mesh.create_unit_cube(WORLD, n, n, n, cell, unghosted)


class Clock:
    """Times a solve without its form compilation. Past `cap` seconds SIGALRM ends the process, even in compiled code."""

    def __init__(self, cap=0):
        WORLD.barrier()
        signal.setitimer(signal.ITIMER_REAL, cap)
        self.start = time.perf_counter()

    def compile(self, form):
        """A warm-up is not enough: on another mesh, the same form may have another signature."""
        WORLD.barrier()
        left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
        paused = time.perf_counter()
        compiled = fem.form(form, **COMPILER)
        WORLD.barrier()
        self.start += time.perf_counter() - paused
        signal.setitimer(signal.ITIMER_REAL, left)
        return compiled

    def stop(self):
        WORLD.barrier()
        signal.setitimer(signal.ITIMER_REAL, 0)
        return WORLD.bcast(time.perf_counter() - self.start)


def measure_of(degree):
    return ufl.dx(metadata={"quadrature_degree": degree})


def solve(request, cap=0):
    """From meshing to solution. Returns the seconds, the solution, the exact one, and the count of iterations."""
    gc.collect()
    clock = Clock(cap)
    domain, order = make_mesh(request), request["order"]
    dimension = domain.topology.dim
    space = fem.FunctionSpace(domain, ("Lagrange", order))
    x = ufl.SpatialCoordinate(domain)
    exact = 1
    for axis in range(dimension):
        exact *= ufl.sin(3 * ufl.pi * x[axis])
    kappa, source = 1, 9 * dimension * ufl.pi**2 * exact
    if request.get("variable"):
        kappa = 1 + x[0] ** 2 + x[1] ** 2
        source = -ufl.div(kappa * ufl.grad(exact))

    # The least degree that integrates the stiffness exactly, and the usual one for the load.
    lower = request["shape"] != "hexahedron" and not request.get("variable")
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    a = clock.compile(kappa * ufl.inner(ufl.grad(u), ufl.grad(v)) * measure_of(2 * order - 2 * lower))
    load = clock.compile(source * v * measure_of(2 * order))
    domain.topology.create_connectivity(dimension - 1, dimension)
    held = fem.locate_dofs_topological(space, dimension - 1, mesh.exterior_facet_indices(domain.topology))
    conditions = [fem.dirichletbc(PETSc.ScalarType(0), held, space)]

    matrix = fem.petsc.assemble_matrix(a, bcs=conditions)
    matrix.assemble()
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    b = fem.petsc.assemble_vector(load)
    b.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    fem.petsc.set_bc(b, conditions)
    ksp = PETSc.KSP().create(WORLD)
    ksp.setOperators(matrix)
    ksp.setFromOptions()
    solution = fem.Function(space)
    ksp.solve(b, solution.vector)
    solution.x.scatter_forward()
    if ksp.getConvergedReason() < 0:
        sys.exit(f"PETSc failed with reason {ksp.getConvergedReason()}")
    return clock.stop(), solution, exact, ksp.getIterationNumber()


def measure(request):
    options = {**SOLVERS[request["solver"]], "ksp_rtol": request["tolerance"]}
    if request["solver"] == "BoomerAMG" and request["shape"] != "triangle":
        options.update(AMG_IN_3D)
    for name, value in options.items():
        PETSc.Options()[name] = value
    if "points" in request:
        request["points"] = np.array(request["points"]).reshape(-1, 2)
        request["vertices"] = np.array(request["vertices"], dtype=np.int64).reshape(-1, 3)

    # A tiny mesh first, so that every library has been loaded.
    solve({**request, **(TINY_ARRAYS if "points" in request else {"cells": 2})})
    seconds, solution, exact, iterations = solve(request, request["cap"])
    peak = WORLD.allreduce(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024)
    square = fem.form((solution - exact) ** 2 * measure_of(2 * request["order"] + 4), **COMPILER)
    error = WORLD.allreduce(fem.assemble_scalar(square)) ** 0.5
    times = [seconds]
    while len(times) <= request["repeats"] and seconds < request["repeatBelow"] and sum(times) < 12:
        times.append(solve(request)[0])
    dofs = solution.function_space.dofmap.index_map.size_global
    return {"best": min(times), "times": times, "peakBytes": peak, "dofs": dofs, "error": error, "iterations": iterations}


def about():
    with open("/proc/self/maps") as maps:
        path = next((line.split()[-1] for line in maps if "/libblas.so" in line), "unknown")
    blas = path
    if "openblas" in path:
        describe = ctypes.CDLL(path).openblas_get_config
        describe.restype = ctypes.c_char_p
        blas = describe().decode()
    return {
        "dolfinx": dolfinx.__version__,
        "petsc": ".".join(map(str, PETSc.Sys.getVersion())),
        "mpi": MPI.Get_library_version().split(",")[0],
        "blas": blas,
        "flags": " ".join(COMPILER["jit_params"]["cffi_extra_compile_args"]),
    }


if sys.argv[1] == "--about":
    answer = about()
else:
    with open(sys.argv[1]) as file:
        answer = measure(json.load(file))
if WORLD.rank == 0:
    print(json.dumps(answer))

"""Solves the system in this file's folder with PETSc, on as many MPI ranks as settings.json names.

It reads matrix.bin and load.bin, in PETSc's binary format. Each rank writes its rows of the solution and of an estimate
of the error, and rank 0 then writes report.json. With --check it only finds out whether petsc4py is there.
"""

import ctypes
import glob
import json
import math
import os
import sys

FOLDER = os.path.dirname(os.path.abspath(__file__))
MISSING = 86
# Debian puts petsc4py on the path only if PETSc's development package is installed too.
if os.path.realpath(sys.executable).startswith("/usr/bin/") and sys.prefix == "/usr":
    sys.path += sorted(glob.glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages"), reverse=True)
try:
    import numpy as np
    import petsc4py
except ImportError as error:
    print(f"{sys.executable}: {error}", file=sys.stderr)
    sys.exit(MISSING)
if sys.argv[1:] == ["--check"]:
    sys.exit()

# A file named .petscrc may have come with the case, and could load code.
petsc4py.init([sys.argv[0], "-skip_petscrc"])
from petsc4py import PETSc  # noqa: E402

WORLD = PETSc.COMM_WORLD


def read(name, dtype, offset, count):
    values = np.fromfile(os.path.join(FOLDER, name), dtype=dtype, count=count, offset=offset)
    if len(values) != count:
        raise EOFError(f"{name} is cut short")
    return values


def load_matrix(first, last, size):
    """Only this rank's rows. Unlike MatLoad, it sends nothing through rank 0, and suits any width of PetscInt."""
    lengths = np.memmap(os.path.join(FOLDER, "matrix.bin"), dtype=">i4", mode="r", offset=16, shape=size)
    before, total = (int(part.sum(dtype=np.int64)) for part in (lengths[:first], lengths))
    starts = np.concatenate(([0], np.cumsum(lengths[first:last], dtype=np.int64)))
    count, body = int(starts[-1]), 16 + 4 * size
    if count > np.iinfo(PETSc.IntType).max:
        raise OverflowError(f"{count} entries are too many for one rank: raise solver.ranks")
    columns = read("matrix.bin", ">i4", body + 4 * before, count).astype(PETSc.IntType)
    values = read("matrix.bin", ">f8", body + 4 * total + 8 * before, count).astype(PETSc.ScalarType)
    rows = (last - first, size)
    return PETSc.Mat().createAIJ((rows, rows), csr=(starts.astype(PETSc.IntType), columns, values), comm=WORLD)


def default_options(kind, chosen_pc):
    """Algebraic multigrid fails on the rows of a shifted boundary, so only a definite matrix gets it."""
    has = PETSc.Sys.hasExternalPackage
    if kind == "definite":
        options = {"ksp_type": "cg", "pc_type": "hypre" if has("hypre") else "gamg"}
    else:
        options = {"ksp_type": "gmres", "pc_type": "lu" if has("mumps") else "asm"}
        options.update(ksp_gmres_restart=200, ksp_gmres_cgs_refinement_type="refine_ifneeded")
    pc = chosen_pc or options["pc_type"]
    if pc == "hypre":
        coarsening = {"coarsen_type": "HMIS", "interp_type": "ext+i", "P_max": 4}
        options.update({f"pc_hypre_boomeramg_{key}": value for key, value in coarsening.items()})
    if pc in ("lu", "cholesky") and has("mumps"):
        options.update(pc_factor_mat_solver_type="mumps", mat_mumps_icntl_14=100)
    if pc == "asm" and kind != "definite":
        options.update(pc_asm_overlap=2, sub_pc_type="lu")
    return options


def create_solver(matrix, settings):
    """PETSC_OPTIONS overrides the problem's options, which override the defaults."""
    database = PETSc.Options()

    def offer(options):
        taken = {name.lower() for name in database.getAll()}
        for name, value in options.items():
            if name.lower() not in taken:
                database[name] = value

    offer(settings["options"])
    offer({"ksp_rtol": settings["tolerance"], "ksp_max_it": settings["maxIterations"]})
    offer(default_options(settings["matrixKind"], database.getString("pc_type", "")))
    if settings["matrixKind"] == "definite":
        matrix.setOption(PETSc.Mat.Option.SPD, True)
    ksp = PETSc.KSP().create(WORLD)
    ksp.setOperators(matrix)
    ksp.setFromOptions()
    return ksp


def progress_monitor(tolerance):
    """The share of the digits that the residual has gained."""
    first = None

    def monitor(_ksp, _iteration, norm):
        nonlocal first
        first = first or norm
        if WORLD.rank == 0 and 0 < norm <= first < math.inf and 0 < tolerance < 1:
            print("lobatto-progress", min(1, math.log(norm / first) / math.log(tolerance)), flush=True)

    return monitor


def is_used(option):
    """petsc4py has a method for this only in later versions."""
    used = ctypes.c_int(0)
    ctypes.CDLL(PETSc.__file__).PetscOptionsUsed(None, option.encode(), ctypes.byref(used))
    return bool(used.value)


def write_rows(name, vector):
    vector.array_r.real.astype(">f8").tofile(os.path.join(FOLDER, f"{name}-{WORLD.rank}.bin"))


def solve(settings):
    starts = settings["rowStarts"]
    first, last = starts[WORLD.rank : WORLD.rank + 2]
    matrix = load_matrix(first, last, starts[-1])
    x, b = matrix.createVecs()
    b.array[:] = read("load.bin", ">f8", 8 + 8 * first, last - first)
    ksp = create_solver(matrix, settings)
    ksp.setMonitor(progress_monitor(ksp.rtol))
    ksp.solve(b, x)
    reason = ksp.getConvergedReason()
    names = [name for name, value in vars(PETSc.KSP.ConvergedReason).items() if value == reason]
    report = {
        "converged": reason > 0,
        "reason": names[0] if names else f"reason {reason}",
        "method": f"{ksp.getType()} with {ksp.getPC().getType()}",
        "iterations": ksp.getIterationNumber(),
        "tolerance": ksp.rtol,
        "unusedOptions": [name for name in settings["options"] if not is_used(name)],
    }
    if reason > 0:
        write_rows("solution", x)
        # The error is A⁻¹(b − A x), of which a digit or two will do.
        residual = b - matrix * x
        ksp.cancelMonitor()
        ksp.setTolerances(rtol=1e-2, atol=0, max_it=max(10, report["iterations"]))
        ksp.solve(residual, x)
        write_rows("error", x)
    return report


def main():
    with open(os.path.join(FOLDER, "settings.json")) as file:
        settings = json.load(file)
    ranks = len(settings["rowStarts"]) - 1
    if WORLD.size != ranks:
        raise RuntimeError(
            f"PETSc sees {WORLD.size} rank(s), but solver.ranks is {ranks}."
            " Does the launcher belong to the MPI that PETSc was built with?"
        )
    report = solve(settings)
    WORLD.barrier()
    if WORLD.rank == 0:
        with open(os.path.join(FOLDER, "report.json"), "w") as file:
            json.dump(report, file)


try:
    main()
except Exception as error:
    print(f"{type(error).__name__}: {error}", file=sys.stderr, flush=True)
    # An ordinary exit would wait in MPI_Finalize for ranks that are waiting for this one.
    os._exit(1)

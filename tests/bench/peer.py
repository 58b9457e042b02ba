"""One job for ARPACK, shift-invert or SLEPc, in a process of its own: see protocol.ts."""

import ctypes
import json
import os
import resource
import sys
import time

import numpy as np
import scipy
import scipy.sparse as sp
import scipy.sparse.linalg as sla

NCV = 50
job = json.loads(sys.argv[1])
folder = job["folder"]
# MPI's start is no part of a solve.
if job["solver"] == "slepc":
    # Debian adds these folders to the path only through packages that are optional.
    for name in ("PETSC_DIR", "SLEPC_DIR"):
        if os.environ.get(name):
            sys.path.append(os.path.join(os.environ[name], "lib/python3/dist-packages"))
    from petsc4py import PETSc
    from slepc4py import SLEPc


class Capped(Exception):
    pass


class Clock:
    def __init__(self):
        self.start, self.products = time.perf_counter(), 0

    def seconds(self):
        return time.perf_counter() - self.start

    def expired(self):
        return self.seconds() > job.get("cap", np.inf)

    def counting(self, A, apply):
        def product(x):
            if self.expired():
                raise Capped
            self.products += 1
            return apply(x)

        return sla.LinearOperator(A.shape, product, dtype=A.dtype)


def load():
    indptr, indices = (np.fromfile(f"{folder}/{name}", np.int32) for name in ("indptr", "indices"))
    data = np.fromfile(f"{folder}/data")
    if os.path.exists(f"{folder}/imag"):
        data = data + 1j * np.fromfile(f"{folder}/imag")
    return sp.csr_matrix((data, indices, indptr), shape=(len(indptr) - 1,) * 2)


def peak_bytes():
    # On Linux, ru_maxrss would include the peak of the process that started us.
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    with open("/proc/self/status") as status:
        return 1024 * next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def reply(status, seconds, products, peak, values=(), vectors=None):
    order = np.argsort(np.abs(values), kind="stable")
    if len(values) > 0:
        vectors[:, order].real.tofile(f"{folder}/re")
        vectors[:, order].imag.tofile(f"{folder}/im")
    values = [{"re": values[j].real, "im": values[j].imag} for j in order]
    fields = dict(status=status, values=values, seconds=seconds, products=products, peak=peak)
    print(json.dumps(fields))


def start_vector(A):
    return np.random.default_rng(1).standard_normal(A.shape[0]).astype(A.dtype)


def arpack(A, clock, nev, tol):
    # The cap is the only limit.
    settings = dict(which="SM", ncv=NCV, tol=tol, v0=start_vector(A), maxiter=10**9)
    return sla.eigs(clock.counting(A, A.__matmul__), nev, **settings)


def shift_invert(A, clock, nev, tol):
    # The factorization that eigs(A, nev, sigma=0) makes for itself, with its solves counted.
    inverse = clock.counting(A, sla.splu(A.tocsc()).solve)
    return sla.eigs(A, nev, sigma=0, OPinv=inverse, tol=tol, v0=start_vector(A))


def run_scipy(solver, A, nev, tol):
    clock, status, pairs = Clock(), "done", ()
    try:
        pairs = solver(A, clock, nev, tol)
    except Capped:
        status = "capped"
    except sla.ArpackError as error:
        status = str(error).split(":")[0]
    reply(status, clock.seconds(), clock.products, peak_bytes(), *pairs)


def run_slepc(A, nev, tol):
    def over_ranks(value):
        shares = PETSc.Vec().createMPI((1, None))
        shares.set(value)
        return shares.sum()

    def gathered(vector):
        scatter, whole = PETSc.Scatter.toZero(vector)
        scatter.scatter(vector, whole)
        return whole.array.copy()

    def stop(eps, restarts, most, converged, wanted):
        if converged >= wanted:
            return eps.ConvergedReason.CONVERGED_TOL
        late = over_ranks(float(clock.expired())) > 0
        return eps.ConvergedReason.DIVERGED_ITS if late else eps.ConvergedReason.CONVERGED_ITERATING

    PETSc.Log.begin()
    x = PETSc.Vec().createMPI(A.shape[0])
    mine, y = A[slice(*x.getOwnershipRange())], x.duplicate()
    clock = Clock()
    csr = (mine.indptr, mine.indices, mine.data)
    eps = SLEPc.EPS().create()
    eps.setOperators(PETSc.Mat().createAIJ((x.sizes, x.sizes), csr=csr))
    eps.setType(eps.Type.KRYLOVSCHUR)
    eps.setProblemType(eps.ProblemType.NHEP)
    eps.setWhichEigenpairs(eps.Which.SMALLEST_MAGNITUDE)
    eps.setDimensions(nev, NCV)
    eps.setTolerances(tol)
    eps.setStoppingTest(stop)
    eps.solve()
    seconds, peak = clock.seconds(), over_ranks(peak_bytes())
    reason = eps.getConvergedReason()
    status = "done" if reason > 0 else "capped" if clock.expired() else f"SLEPc reason {reason}"
    values, vectors = [], []
    for j in range(nev if reason > 0 else 0):
        values.append(complex(eps.getEigenpair(j, x, y)))
        vectors.append(gathered(x) + 1j * gathered(y))
    if PETSc.COMM_WORLD.rank == 0:
        products = PETSc.Log.Event("MatMult").getPerfInfo()["count"]
        reply(status, seconds, products, peak, values, np.array(vectors).T)


def blas_kernel():
    """The kernel that OpenBLAS has chosen, as each loaded copy names it."""
    if sys.platform != "linux":
        return "unknown"
    with open("/proc/self/maps") as maps:
        paths = {line.split()[-1] for line in maps if "openblas" in line.split("/")[-1]}
    kernels = set()
    for library in map(ctypes.CDLL, paths):
        for name in ("openblas_get_corename", "scipy_openblas_get_corename"):
            if ask := getattr(library, name, None):
                ask.restype = ctypes.c_char_p
                kernels.add(ask().decode())
    return " and ".join(sorted(kernels)) or "unknown"


def version():
    if job["solver"] != "slepc":
        return f"SciPy {scipy.__version__}"
    return "SLEPc " + ".".join(map(str, SLEPc.Sys.getVersion()))


if not job["options"]:
    print(json.dumps({"version": version(), "kernel": blas_kernel()}))
elif job["solver"] == "slepc":
    run_slepc(load(), **job["options"])
else:
    solver = {"arpack": arpack, "shift-invert": shift_invert}[job["solver"]]
    run_scipy(solver, load(), **job["options"])

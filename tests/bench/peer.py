"""One job for SciPy or SLEPc, in a process of its own: see protocol.ts."""

import ctypes
import json
import os
import sys
import time

import numpy as np
import scipy
import scipy.sparse as sp
import scipy.sparse.linalg as sla

job = json.loads(sys.argv[1])
folder, call, options = job["folder"], job.get("call"), job["options"]
rank = 0
# MPI's start is no part of a solve.
if options.get("peer") == "slepc":
    # Debian adds these folders to the path only through packages that are optional.
    for name in ("PETSC_DIR", "SLEPC_DIR"):
        if os.environ.get(name):
            sys.path.append(os.path.join(os.environ[name], "lib/python3/dist-packages"))
    from petsc4py import PETSc
    from slepc4py import SLEPc

    rank = PETSc.COMM_WORLD.rank


def say(line):
    if rank == 0:
        print(line, flush=True)


def load(name):
    path = f"{folder}/{name}"
    if not os.path.exists(f"{path}.data"):
        return None
    indptr, indices = (np.fromfile(f"{path}.{part}", np.int32) for part in ("indptr", "indices"))
    data = np.fromfile(f"{path}.data")
    if os.path.exists(f"{path}.imag"):
        data = data + 1j * np.fromfile(f"{path}.imag")
    return sp.csr_matrix((data, indices, indptr), shape=(len(indptr) - 1,) * 2)


def peak_bytes():
    if sys.platform != "linux":
        return 0
    with open("/proc/self/status") as status:
        return 1024 * next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def slepc(A, nev, tol, package=None):
    """Krylov–Schur near 0: with 50 vectors, or by shift-invert on the LU of a package."""
    x = PETSc.Vec().createMPI(A.shape[0])
    mine = A if x.comm.size == 1 else A[slice(*x.getOwnershipRange())]
    csr = (mine.indptr, mine.indices, mine.data)
    eps = SLEPc.EPS().create()
    eps.setOperators(PETSc.Mat().createAIJ((x.sizes, x.sizes), csr=csr))
    eps.setType(eps.Type.KRYLOVSCHUR)
    eps.setProblemType(eps.ProblemType.NHEP)
    eps.setTolerances(tol, 10**9)
    if package:
        eps.setDimensions(nev)
        eps.setTarget(0)
        eps.setWhichEigenpairs(eps.Which.TARGET_MAGNITUDE)
        eps.getST().setType(SLEPc.ST.Type.SINVERT)
        ksp = eps.getST().getKSP()
        ksp.setType("preonly")
        ksp.getPC().setType("lu")
        ksp.getPC().setFactorSolverType(package)
    else:
        eps.setDimensions(nev, 50)
        eps.setWhichEigenpairs(eps.Which.SMALLEST_MAGNITUDE)
    eps.solve()
    if eps.getConvergedReason() < 0:
        raise RuntimeError(f"SLEPc reason {eps.getConvergedReason()}")
    return eps


def gathered(vector):
    scatter, whole = PETSc.Scatter.toZero(vector)
    scatter.scatter(vector, whole)
    return whole.array.copy()


def over_ranks(value):
    shares = PETSc.Vec().createMPI((1, None))
    shares.set(value)
    return shares.sum()


def pairs_of(eps):
    x, y = eps.getOperators()[0].createVecs()
    values, vectors = [], []
    for j in range(options["nev"]):
        values.append(complex(eps.getEigenpair(j, x, y)))
        vectors.append(gathered(x) + 1j * gathered(y))
    return np.array(values), np.array(vectors).T


def run():
    A, target = load("A"), options.get("target", 0)
    names = dict(np=np, eigs=sla.eigs, eigsh=sla.eigsh, slepc=slepc, A=A, B=load("B"))
    names.update({key: options.get(key) for key in ("nev", "tol", "hermitian")})
    if isinstance(target, dict):
        target = complex(target["re"], target["im"])
    names.update(target=target, dense=lambda A: np.linalg.eigvalsh(A.toarray()))
    code = compile(call, "call", "eval")
    if "M" in code.co_names:
        names.update(M=A.toarray())
    say("started")
    status, start = "done", time.perf_counter()
    try:
        answer = eval(code, names)
    except RuntimeError as error:
        status, answer = str(error).split(":")[0], np.zeros(0)
    seconds, peak = time.perf_counter() - start, peak_bytes()
    say("stopped")
    if options.get("peer") == "slepc" and status == "done":
        peak, answer = over_ranks(peak), pairs_of(answer)
    values, vectors = answer if isinstance(answer, tuple) else (answer, None)
    if vectors is not None and rank == 0:
        np.ascontiguousarray(vectors.T.real).tofile(f"{folder}/re")
        if vectors.imag.any():
            np.ascontiguousarray(vectors.T.imag).tofile(f"{folder}/im")
    values = [{"re": z.real, "im": z.imag} for z in map(complex, values)]
    if not all(np.isfinite(list(z.values())).all() for z in values):
        status, values = "not finite", []
    say(json.dumps(dict(status=status, values=values, seconds=seconds, peak=peak)))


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
    if options.get("peer") != "slepc":
        return f"SciPy {scipy.__version__}"
    return "SLEPc " + ".".join(map(str, SLEPc.Sys.getVersion()))


if call:
    run()
else:
    say(json.dumps({"about": f"{version()}, OpenBLAS kernel {blas_kernel()}"}))

"""SLEPc's Krylov-Schur on gallery.uniformFlow, on every rank. Rank 0 prints JSON."""

import glob
import json
import sys
import time

import scipy.sparse as sp

# Debian adds these folders to the path only through packages that are optional.
sys.path += glob.glob("/usr/lib/*cdir/*c[0-9].*/*-real/lib/python3/dist-packages")
from petsc4py import PETSc
from slepc4py import SLEPc

job = json.loads(sys.argv[1])
N, nev = job["N"], job["nev"]
diffusion, A = (N + 1) ** 2, None
for speed in job["velocity"]:
    convection = speed * (N + 1) / 2
    arms = [-diffusion - convection, 2 * diffusion, -diffusion + convection]
    axis = sp.diags(arms, [-1, 0, 1], (N, N))
    A = axis if A is None else sp.kronsum(A, axis, "csr")

x = PETSc.Vec().createMPI(A.shape[0])
mine = A[slice(*x.getOwnershipRange())]
votes = PETSc.Vec().createMPI((1, None))


def stop(eps, restarts, most, converged, wanted):
    if converged >= wanted:
        return eps.ConvergedReason.CONVERGED_TOL
    votes.set(float(time.perf_counter() - began > job["cap"]))
    late = votes.sum() > 0
    return eps.ConvergedReason.DIVERGED_ITS if late else eps.ConvergedReason.CONVERGED_ITERATING


PETSc.Log.begin()
PETSc.COMM_WORLD.barrier()
began = time.perf_counter()
eps = SLEPc.EPS().create()
csr = (mine.indptr, mine.indices, mine.data)
eps.setOperators(PETSc.Mat().createAIJ((x.sizes, x.sizes), csr=csr))
eps.setProblemType(eps.ProblemType.NHEP)
eps.setWhichEigenpairs(eps.Which.SMALLEST_MAGNITUDE)
eps.setDimensions(nev, 50)
eps.setTolerances(1e-8)
eps.setStoppingTest(stop)
eps.solve()
seconds = time.perf_counter() - began
values = [eps.getEigenvalue(j).real for j in range(min(nev, eps.getConverged()))]
mvps = PETSc.Log.Event("MatMult").getPerfInfo()["count"]
version = ".".join(map(str, SLEPc.Sys.getVersion()))
PETSc.Sys.Print(json.dumps({"version": version, "seconds": seconds, "mvps": mvps, "values": values}))

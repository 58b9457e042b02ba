"""Reference eigenvalues by SciPy alone. The one argument is a request in JSON, and so is the output."""

import json
import sys

import numpy as np
import scipy.io
import scipy.linalg as dense
import scipy.sparse.linalg as sparse

NEAREST, AT_EACH_END = 30, 10
# LAPACK misses no eigenvalue, but past this order it takes many minutes.
DENSE_ORDER = 6000


def read(path):
    A = scipy.io.mmread(path).tocsc()
    A.eliminate_zeros()
    return A


def equal(A, B):
    """To rounding, as the library judges symmetry."""
    return bool(abs(A - B).max() <= 8 * np.finfo(float).eps * abs(A).max())


def is_hermitian(A):
    return equal(A, A.conj().T)


def first(values, key, count):
    """The values of least key, as [re, im]; of a conjugate pair, the upper one first."""
    return [[z.real, z.imag] for z in sorted(map(complex, values), key=lambda z: (key(z), -z.imag))][:count]


def start(A):
    return np.random.default_rng(1).standard_normal(A.shape[0]).astype(A.dtype)


def arpack(A, count, **options):
    """Twice as many as are kept, since ARPACK is slow to find the last ones and their copies."""
    solve = sparse.eigsh if is_hermitian(A) else sparse.eigs
    return solve(A, 2 * count, v0=start(A), return_eigenvectors=False, **options)


def matrix(path):
    A = read(path)
    n, hermitian = A.shape[0], is_hermitian(A)
    facts = {
        "n": n,
        "nnz": A.nnz,
        "field": "complex" if np.iscomplexobj(A.data) else "real",
        "symmetric": equal(A, A.T),
        "hermitian": hermitian,
        "norm1": sparse.norm(A, 1),
        "norm2": sparse.svds(A, 1, v0=start(A), return_singular_vectors=False)[0],
    }
    if n > DENSE_ORDER:
        return facts | {
            "method": "shift-invert ARPACK at 0; largestMagnitude by plain ARPACK",
            "smallestMagnitude": first(arpack(A, NEAREST, sigma=0), abs, NEAREST),
            "largestMagnitude": first(arpack(A, AT_EACH_END), lambda z: -abs(z), AT_EACH_END),
        }
    values = (dense.eigvalsh if hermitian else dense.eigvals)(A.toarray())
    return facts | {
        "method": "dense LAPACK",
        "smallestMagnitude": first(values, abs, NEAREST),
        "largestMagnitude": first(values, lambda z: -abs(z), AT_EACH_END),
        "largestReal": first(values, lambda z: -z.real, AT_EACH_END),
        "smallestReal": first(values, lambda z: z.real, AT_EACH_END),
    }


def pair(paths, target, interval=None):
    A, B = map(read, paths)
    solve = dense.eigvalsh if is_hermitian(A) and is_hermitian(B) else dense.eigvals
    try:
        values = solve(A.toarray(), B.toarray())
    except dense.LinAlgError:  # B is not positive definite.
        values = dense.eigvals(A.toarray(), B.toarray())
    values = values[np.isfinite(values)]
    facts = {
        "n": A.shape[0],
        "normA": sparse.norm(A, 1),
        "normB": sparse.norm(B, 1),
        "target": target,
        "nearest": first(values, lambda z: abs(z - complex(*target)), NEAREST),
    }
    if interval:
        inside = [x for x in sorted(values.real) if interval[0] <= x <= interval[1]]
        facts |= {"interval": interval, "inInterval": inside}
    return facts


def family(paths):
    def member(A):
        return {"n": A.shape[0], "smallestMagnitude": first(arpack(A, NEAREST, sigma=0), abs, NEAREST)}

    return {key: member(read(path)) for key, path in paths.items()}


request = json.loads(sys.argv[1])
compute = {"matrix": matrix, "pair": pair, "family": family}[request.pop("kind")]
print(json.dumps(compute(**request), allow_nan=False))

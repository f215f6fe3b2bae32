"""Isogeny primes of number fields, isogeny classes of elliptic curves, and Q-curves.

Fields, curves and numbers may be given as text, as Sage objects or as cypari2 objects. The `isogenies` program does the
work in a child process, so the package is safe beside another libpari.

>>> import isogenies
>>> isogenies.reducible([0, -1, 1, -10, -20]).reducible_primes
[5]
"""

from ._answers import (
    Answer,
    Bounds,
    Exclusion,
    Explanation,
    FormalImmersion,
    Isogeny,
    IsogenyClass,
    IsogenyPrimes,
    Member,
    QCurveVerdict,
    ReduciblePrimes,
    Type2Search,
    Verification,
    Witness,
)
from ._commands import bounds, formal_immersion, isogeny_class, primes, qcurve, reducible, type2, verify
from ._errors import ComputationError, Error, InputError
from ._server import configure
from ._tables import batch, batch_on_dask

__all__ = [
    "Answer",
    "Bounds",
    "ComputationError",
    "Error",
    "Exclusion",
    "Explanation",
    "FormalImmersion",
    "InputError",
    "Isogeny",
    "IsogenyClass",
    "IsogenyPrimes",
    "Member",
    "QCurveVerdict",
    "ReduciblePrimes",
    "Type2Search",
    "Verification",
    "Witness",
    "batch",
    "batch_on_dask",
    "bounds",
    "configure",
    "formal_immersion",
    "isogeny_class",
    "primes",
    "qcurve",
    "reducible",
    "type2",
    "verify",
]

# Pickles and tracebacks then name the public place, which stays when the private modules change.
for _name in __all__:
    globals()[_name].__module__ = __name__

"""Reads cypari2's objects by their methods, so that cypari2 is never imported."""

from collections.abc import Sequence
from typing import Any

from ._errors import InputError

_RATIONAL = ("t_INT", "t_FRAC")
# The lengths of PARI's structures, and the code of a curve over a number field: see `ellinit` in its manual.
_NF_LENGTH, _BNF_LENGTH, _ELL_LENGTH = 9, 10, 16
_ELL_OVER_NF = 5


def owns(value: object) -> bool:
    return any(base.__module__.startswith("cypari2.") and base.__name__ == "Gen" for base in type(value).__mro__)


def is_algebraic(value: Any) -> bool:
    """Whether it carries a modulus."""
    return owns(value) and value.type() in ("t_POLMOD", "t_QUAD")


def _is_rational_polynomial(value: Any) -> bool:
    return value.type() == "t_POL" and all(c.type() in _RATIONAL for c in value.Vec())


def plain_text(value: Any) -> str:
    kind = value.type()
    if kind == "t_VEC":
        return f"[{', '.join(map(plain_text, value))}]"
    is_gaussian = kind == "t_COMPLEX" and value.real().type() in _RATIONAL and value.imag().type() in _RATIONAL
    if kind in (*_RATIONAL, "t_STR") or is_gaussian or _is_rational_polynomial(value):
        return str(value)
    raise InputError(
        f"cannot read the {kind} {value!s:.60}; give rational numbers, and polynomials or polmods over Q "
        "(rnfequation turns a relative field into one over Q)"
    )


def without_structure(field: Any) -> Any:
    """The polynomial of an nf or a bnf. Anything else stays as it is."""
    if field.type() == "t_VEC" and len(field) == _BNF_LENGTH and field[6].type() == "t_VEC":
        field = field[6]
    is_nf = field.type() == "t_VEC" and len(field) == _NF_LENGTH and field[0].type() == "t_POL"
    return field[0] if is_nf else field


def coefficients(curve: Any) -> Any:
    """The entries of a vector, or the coefficients of an ell structure so that they carry its field."""
    if curve.type() != "t_VEC":
        return curve
    entries = list(curve)
    if len(entries) != _ELL_LENGTH or entries[13].type() != "t_VECSMALL":
        return entries
    if entries[13][0] != _ELL_OVER_NF:
        if entries[13][0] > 1:
            raise InputError("the curve is over a finite or a p-adic field, not a number field")
        return entries[:5]
    modulus = without_structure(entries[14][0])
    return [entry.lift().Mod(modulus) for entry in entries[:5]]


def over_one_field(elements: Sequence[Any], field: Any) -> tuple[list[object], object]:
    """The elements, with those that carry a modulus as text in `a`, and that modulus."""
    moduli = [_modulus(element) for element in elements if is_algebraic(element)]
    if field is not None:
        if not owns(field):
            raise InputError("PARI's polmods carry their own field: leave the field out, or give it as a PARI object")
        moduli.append(without_structure(field))
    for modulus in moduli:
        if not _is_rational_polynomial(modulus):
            raise InputError(f"the modulus {modulus} is not over Q; rnfequation and rnfeltreltoabs give one that is")
        if modulus != moduli[0]:
            raise InputError(f"the moduli {moduli[0]} and {modulus} differ, so there is no one field")
    return [_lifted(element, moduli[0]) if owns(element) else element for element in elements], moduli[0]


def _modulus(element: Any) -> Any:
    return element.getattr("mod")


def _lifted(element: Any, modulus: Any) -> object:
    if element.type() == "t_QUAD":
        return f"({plain_text(element.real())}) + ({plain_text(element.imag())})*a"
    lift = element.lift() if element.type() == "t_POLMOD" else element
    if lift.type() != "t_POL":
        return lift
    if lift.variable() != modulus.variable():
        raise InputError(f"{lift} is not in the variable of the modulus {modulus}")
    return " + ".join(f"({plain_text(c)})*a^{k}" for k, c in enumerate(lift.Vecrev())) or "0"

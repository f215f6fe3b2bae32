"""The answers. Their attributes are the keys of the program's JSON.

An element of a field is text in the generator `a`, and a polynomial is text in `x`.
"""

import dataclasses
import functools
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, Literal, TypeVar

from ._server import Json, ask

A = TypeVar("A", bound="Answer")


@dataclass(frozen=True, kw_only=True)
class Answer:
    """What every answer has. `str` gives the text that the program prints."""

    _COMMAND: ClassVar[str]

    assumptions: list[str]
    """What the answer rests on: ["GRH"], or nothing."""
    json: dict[str, Any] = dataclasses.field(repr=False)
    """The whole answer, as `--json` prints it. It may have more keys than there are attributes."""
    _request: Json = dataclasses.field(repr=False, compare=False)
    _renderings: dict[str, str] = dataclasses.field(repr=False, compare=False)

    def render(self, format: str) -> str:
        """The answer as `--format` prints it: "text" or "latex", and for a class "svg", "dot", "gp", "sage" or "magma".

        The first call for a format may ask the question again.
        """
        if format not in self._renderings:
            self._renderings.update(ask({**self._request, "formats": [format]})["renderings"])
        return self._renderings[format]

    def __str__(self) -> str:
        return self.render("text").rstrip("\n")


@dataclass(frozen=True, kw_only=True)
class Witness:
    """A curve that has an isogeny of degree `prime` over the field."""

    prime: int
    curve: list[str]
    j: str


@dataclass(frozen=True, kw_only=True)
class Exclusion:
    """A proof that no curve over the field has an isogeny of degree `prime`."""

    prime: int
    method: str
    steps: list[str]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """The story of one prime."""

    prime: int
    status: Literal["proved", "excluded", "open"]
    steps: list[str]


@dataclass(frozen=True, kw_only=True)
class IsogenyPrimes(Answer):
    """The isogeny primes of a number field."""

    _COMMAND = "primes"

    field: str
    superset: list[int] = dataclasses.field(repr=False)
    """Every isogeny prime apart from those that `cm_fields` accounts for, provided that the answer is `complete`."""
    proved: list[int]
    """The part of the superset that is known to occur."""
    open: list[int]
    """The rest of it, which is undecided."""
    cm_fields: list[int]
    """Discriminants of imaginary quadratic fields. Every prime that splits in one is an isogeny prime too."""
    complete: bool
    """False if the Type 2 search was cut short or something is `unfactored`. Then `superset` is no theorem."""
    witnesses: list[Witness] = dataclasses.field(repr=False)
    excluded: list[Exclusion] = dataclasses.field(repr=False)
    explanations: list[Explanation] = dataclasses.field(repr=False)
    unfactored: list[int] = dataclasses.field(repr=False)
    """Parts of the bounds that resisted factoring. Their prime factors are undecided too."""

    @property
    def is_exact(self) -> bool:
        """Whether nothing is undecided."""
        return self.complete and not self.open


@dataclass(frozen=True, kw_only=True)
class Type2Search(Answer):
    """The primes that may be of Momose Type 2 over a field."""

    _COMMAND = "type2"

    field: str
    bound: int
    """Under GRH no prime of Momose Type 2 is larger."""
    checked_to: int
    complete: bool
    """Whether the search reached `bound`."""
    primes: list[int]


@dataclass(frozen=True, kw_only=True)
class Bounds(Answer):
    """The bounds of Banwait and Derickx for a field, before any weeding."""

    _COMMAND = "bounds"

    field: str
    mmib: int = dataclasses.field(repr=False)
    """The degree of an isogeny divides this, unless its character is of Momose Type 1, 2 or 3."""
    generic: list[int]
    """The primes above 13 that the generic signatures put in `mmib`. The next two are its other sources."""
    type2_not_momose: list[int]
    type3_not_momose: list[int]
    type1_bound: int = dataclasses.field(repr=False)
    """A multiple of every isogeny prime of Type 1."""
    type1: list[int]
    """Its primes above 13."""
    type2_bound: int
    """Under GRH no prime of Momose Type 2 is larger."""
    dlmv: Decimal | None
    """The DLMV bound to six digits, if the field has one. It is often too large for a float."""
    cm_fields: list[int]
    unfactored: list[int] = dataclasses.field(repr=False)
    """The parts of `mmib` and `type1_bound` that resisted factoring."""


@dataclass(frozen=True, kw_only=True)
class FormalImmersion(Answer):
    """The formal immersion primes of one degree. Those that are neither bad nor almost good are good."""

    _COMMAND = "formal-immersion"

    degree: int
    bad: list[int]
    almost_good: dict[int, list[int]] = dataclasses.field(
        metadata={"read": lambda rows: {row["prime"]: row["characteristics"] for row in rows}}
    )
    """For each almost good prime, the odd characteristics in which Kamienny's criterion fails."""


@dataclass(frozen=True, kw_only=True)
class _AboutIsogenies(Answer):
    field: str
    curve: list[str]
    """The coefficients [a1, a2, a3, a4, a6] of the given curve."""
    cm: int
    """The discriminant of its endomorphism ring over the algebraic closure, or 0 if that ring is Z."""
    cm_defined_over_field: bool = dataclasses.field(repr=False)
    reducible_primes: list[int] | None
    """None if there are infinitely many, which is when the CM is defined over the field."""


@dataclass(frozen=True, kw_only=True)
class ReduciblePrimes(_AboutIsogenies):
    """The primes l for which a curve has an isogeny of degree l over its field."""

    _COMMAND = "reducible"

    complete: bool
    """Whether it is proved that there are no others. Only the heuristic search leaves this false."""


@dataclass(frozen=True, kw_only=True)
class Member:
    """A curve in an isogeny class."""

    ainvs: list[str]
    j: str
    model: dict[str, Any]
    """How far the model is minimal: see its key "kind"."""


@dataclass(frozen=True, kw_only=True)
class Isogeny:
    """An isogeny of prime degree between two curves of a class, which are given by their places in it."""

    domain: int = dataclasses.field(metadata={"key": "from"})
    codomain: int = dataclasses.field(metadata={"key": "to"})
    degree: int
    kernel: str | None
    """The kernel polynomial on the domain, if it was asked for."""
    map: dict[str, str] | None
    """The rational map, if it was asked for."""


@dataclass(frozen=True, kw_only=True)
class IsogenyClass(_AboutIsogenies):
    """The curves that are isogenous to a given one over its field. Jupyter shows it as its graph."""

    _COMMAND = "class"

    curves: list[Member] = dataclasses.field(repr=False)
    """One from each isomorphism class over the field. The first is isomorphic to the given curve."""
    matrix: list[list[int]]
    """The smallest degree of a cyclic isogeny between each pair."""
    isogenies: list[Isogeny] = dataclasses.field(repr=False)

    def _repr_svg_(self) -> str:
        return self.render("svg")


@dataclass(frozen=True, kw_only=True)
class QCurveVerdict(Answer):
    """Whether a curve is isogenous to all its Galois conjugates. As a condition it is `q_curve`."""

    _COMMAND = "qcurve"

    field: str
    curve: list[str]
    j: str = dataclasses.field(repr=False)
    q_curve: bool
    certificate: dict[str, Any] = dataclasses.field(repr=False)
    """The proof, for no as well as for yes: see its key "kind"."""

    def __bool__(self) -> bool:
        return self.q_curve


@dataclass(frozen=True, kw_only=True)
class Verification(Answer):
    """What became of the claims in an answer. As a condition it is `valid`."""

    _COMMAND = "verify"

    valid: bool
    """Whether the certificate holds. This says nothing of the claims in `unchecked`."""
    checked: list[str]
    unchecked: list[str]
    fault: str | None

    def __bool__(self) -> bool:
        return self.valid


@functools.cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    """The function that makes this type out of its JSON, in which None stands for a key that is left out."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        present = _reader(arguments[0])
        return lambda value: None if value is None else present(value)
    if origin is list:
        item = _reader(arguments[0])
        return lambda values: [item(value) for value in values or ()]
    if kind is int:
        # Long integers come as text, and `int` refuses text of more than 4300 digits.
        return lambda value: int(Decimal(value)) if isinstance(value, str) else value
    if kind is Decimal:
        return Decimal
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        return lambda value: _read(kind, value)
    return lambda value: value


def _read(kind: type[Any], value: Mapping[str, Any], **given: object) -> Any:
    for attribute in dataclasses.fields(kind):
        if attribute.name not in given:
            declared: Any = attribute.type
            read = attribute.metadata.get("read") or _reader(declared)
            given[attribute.name] = read(value.get(attribute.metadata.get("key", attribute.name)))
    return kind(**given)


def answer_in(reply: Json, kind: type[A], request: Json) -> A:
    """The answer in the program's reply to a request."""
    answer: A = _read(kind, reply["answer"], json=reply["answer"], _request=request, _renderings=reply["renderings"])
    return answer

"""Seeded curves. A curve is a row of a batch: a "field" in x and a "curve" in its root a."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from random import Random

from measure import Bench, BenchError

Row = dict[str, str]

SEED = 163
FIELDS_PER_DEGREE, CURVES_PER_FIELD = 20, 5


def tate_form(b: str, c: str) -> str:
    return f"[1-({c}), -({b}), -({b}), 0, 0]"


def with_two_torsion(s: str, t: str) -> str:
    return f"[0, {s}, 0, {t}, 0]"


def with_six_torsion(t: str) -> str:
    return tate_form(f"{t}+{t}^2", t)


def without_structure(s: str, t: str) -> str:
    return f"[1, 0, 1, {s}, {t}]"


# Families in two parameters. The weights give roughly the mix of class sizes that the LMFDB has over number fields.
FAMILIES: list[tuple[int, Callable[[str, str], str]]] = [
    (34, without_structure),
    (30, with_two_torsion),
    (11, lambda s, t: f"[{s}, 0, {t}, 0, 0]"),  # a point of order 3
    (3, lambda _, t: tate_form(t, t)),  # of order 5
    (1, lambda _, t: tate_form(f"{t}^3-{t}^2", f"{t}^2-{t}")),  # of order 7
    (9, lambda s, t: f"[0, {s}+{t}, 0, {s}*{t}, 0]"),  # all points of order 2
    (6, lambda _, t: with_six_torsion(t)),
    (4, lambda s, t: f"[0, {s}^2+{t}^2, 0, {s}^2*{t}^2, 0]"),  # Z/2 x Z/4
    (2, lambda _, t: f"[0, ({t}^2-1)^4+(2*{t})^4, 0, ({t}^2-1)^4*(2*{t})^4, 0]"),  # Z/2 x Z/8
]


def element(random: Random, degree: int, height: int = 2) -> str:
    """It is never rational."""
    coefficients = [random.randint(-height, height) for _ in range(degree)]
    coefficients[1] = coefficients[1] or 1
    return "(" + "+".join(f"({c})*a^{k}" for k, c in enumerate(coefficients) if c) + ")"


def curve(random: Random, degree: int, height: int = 2) -> str:
    (family,) = random.choices([family for _, family in FAMILIES], [weight for weight, _ in FAMILIES])
    return family(element(random, degree, height), element(random, degree, height))


def small_fields(bench: Bench, random: Random, degree: int) -> list[str]:
    """Those of smallest discriminant among some random ones."""
    height = 12 if degree == 2 else 3
    candidates = [[1] + [random.randint(-height, height) for _ in range(degree)] for _ in range(150)]
    script = f"F = Set([polredabs(Pol(c)) | c <- {candidates}, polisirreducible(Pol(c))]);\n"
    script += f"foreach(vecsort(F, f -> abs(nfdisc(f)))[1..{FIELDS_PER_DEGREE}], f, print(f));"
    return bench.gp(script).text().splitlines()


def typical_curves(bench: Bench) -> dict[int, list[Row]]:
    """The user's curves or else seeded ones, by degree and then by field, with their coefficients written out."""
    random = Random(SEED)
    if bench.curves:
        try:
            lines = [json.loads(line) for line in bench.curves.read_text().splitlines() if line.strip()]
            pairs = sorted((line["field"], line["curve"]) for line in lines)
        except (ValueError, KeyError, TypeError) as error:
            raise BenchError(f"{bench.curves} is not JSON lines with a field and a curve: {error!r}") from None
    else:
        fields = [(field, degree) for degree in range(2, 7) for field in small_fields(bench, random, degree)]
        pairs = [(field, curve(random, degree)) for field, degree in fields for _ in range(CURVES_PER_FIELD)]

    # The program writes each one out, so that gp is never given text from a file.
    table = bench.file(json.dumps({"field": field, "curve": text}) for field, text in pairs)
    curves = defaultdict(list)
    for answer in bench.once("batch", "qcurve", given=table, statuses=[0, 1]).answers():
        if "error" not in answer:
            power = answer["field"].split()[0].partition("^")[2]
            curves[int(power or 1)].append({"field": answer["field"], "curve": f"[{', '.join(answer['curve'])}]"})
        elif "singular" not in answer["error"]:
            raise BenchError(answer["error"])
    return dict(sorted(curves.items()))


def many_curves(count: int) -> Iterator[Row]:
    """Over quadratic fields, with a new field every 100 curves."""
    random = Random(SEED)
    for k in range(count):
        yield {"field": f"x^2+x+{k // 100 + 2}", "curve": curve(random, 2, height=1000)}


def long_element(random: Random, degree: int, digits: int) -> str:
    """Its coefficients have this many digits."""
    numbers = ("".join(random.choices("123456789", k=digits)) for _ in range(degree))
    return "(" + "+".join(f"{number}*a^{k}" for k, number in enumerate(numbers)) + ")"

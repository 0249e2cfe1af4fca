"""Problems with answers from the textbooks or worked by hand.

Run this file where CoCoA is installed to record its replies again.
"""

import json
from pathlib import Path

from algbridge import api, control
from algbridge.errors import UnsupportedError
from algbridge.planner.support import choose_way
from algbridge.runtime import registry

TRANSCRIPTS = Path(__file__).with_name("cocoa.json")

XY, XYZ = {"variables": "x,y"}, {"variables": "x,y,z"}
LEX = {"order": "lex"}
A = {"variables": "x,y", "parameters": "a"}
CUBIC = {"variables": "x,y,z,w", "ideal": "x*z - y^2, x*w - y*z, y*w - z^2"}
CURVE = XYZ | {"ideal": "y - x^2, z - x^3"}

# For each operation: a name, the arguments, and the fields that are expected.
CASES = {
    "divide": {
        "first": (
            XY | LEX | {"polynomial": "x^2*y + x*y^2 + y^2", "divisors": "x*y - 1, y^2 - 1"},
            {"quotients": "x + y, 1", "remainder": "x + y + 1"},
        ),
        "swapped": (
            XY | LEX | {"polynomial": "x^2*y + x*y^2 + y^2", "divisors": "y^2 - 1, x*y - 1"},
            {"quotients": "x + 1, x", "remainder": "2*x + 1"},
        ),
        "zero and constant divisors": (
            XY | {"polynomial": "x^2 + y", "divisors": "0, 2*x, 4, y"},
            {"quotients": "0, x/2, y/4, 0", "remainder": 0},
        ),
        "weights": (
            XY | {"order": {"weights": [1, 3]}, "field": "GF(7)", "polynomial": "y^2", "divisors": "2*y - x^2"},
            {"quotients": "y/2 + x^2/4", "remainder": "x^4/4"},
        ),
        "parameters": (
            A | {"polynomial": "x^2", "divisors": "a*x - 1"},
            {"quotients": "x/a + 1/a^2", "remainder": "1/a^2"},
        ),
    },
    "s_polynomial": {
        "textbook": (
            XY | {"order": "grlex", "polynomial": "x^3*y^2 - x^2*y^3 + x", "other": "3*x^4*y + y^2"},
            {"polynomial": "-x^3*y^3 + x^2 - y^3/3"},
        ),
        "parameters": (A | {"polynomial": "a*x - 1", "other": "y - a"}, {"polynomial": "a*x - y/a"}),
    },
    "is_groebner_basis": {
        "yes": (CUBIC, {"is_groebner_basis": True, "witness": None}),
        "not in this order": (CURVE, {"is_groebner_basis": False, "witness": "x*y - z"}),
        "but in this": (CURVE | LEX | {"variables": "z,y,x"}, {"is_groebner_basis": True}),
        "equal leads": (XY | {"ideal": "x, x + y"}, {"is_groebner_basis": False}),
        "redundant": (XY | {"ideal": "x, 0, 2*x, x*y + y, y"}, {"is_groebner_basis": True}),
        "parameters": (A | {"ideal": "a*x - 1, x - a"}, {"is_groebner_basis": False, "witness": 1}),
    },
    "membership": {
        "member": (
            XY | {"ideal": "y^2 - 1, 0, x*y - 1", "polynomial": "x - y"},
            {"is_member": True, "cofactors": "-x, 0, y"},
        ),
        "stranger": (XY | {"ideal": "x^2, y", "polynomial": "x + y"}, {"is_member": False, "cofactors": None}),
        "unit ideal": (XY | {"ideal": "x*y - 1, 3*x^2", "polynomial": "5"}, {"is_member": True}),
        "constant generator": (XY | {"ideal": "x, 4, y", "polynomial": "3*y + 1"}, {"is_member": True}),
        "parameters": (A | {"ideal": "a*x, y/a", "polynomial": "x + y"}, {"cofactors": "1/a, a"}),
    },
    "radical_membership": {
        "fourth power": (XY | {"ideal": "x^2, y^3", "polynomial": "x + y"}, {"is_member": True, "exponent": 4}),
        "frobenius": (XY | {"field": "GF(3)", "ideal": "x^3, y^3", "polynomial": "x + y"}, {"exponent": 3}),
        "stranger": (XY | {"ideal": "x^2*y", "polynomial": "x"}, {"is_member": False, "exponent": None}),
        "unit ideal": (XY | {"ideal": "x, x - 1", "polynomial": "y"}, {"exponent": 1}),
        # CoCoA's IsInRadical hangs on this. At the zeros, x = 0 and 3y^2 = -1, the polynomial is y + 1.
        "no hang": (
            XY | {"ideal": "(y^2 + 1/3)^3, x/2 - x*y/3", "polynomial": "y^2 - x*y/3 + y + x/2 + 4/3"},
            {"is_member": False},
        ),
        "parameters": (A | {"ideal": "a*(x - a)^2", "polynomial": "x/a - 1"}, {"exponent": 2}),
    },
    "compare_ideals": {
        "equal": (XY | {"ideal": "x + y, x - y", "other": "x, y"}, {"relation": "equal", "is_subset": True}),
        "mod 2": (
            XY | {"field": "GF(2)", "ideal": "x + y, x - y", "other": "x, y"},
            {"relation": "subset", "only_in_other": "x, y", "is_equal": False},
        ),
        "unit": (XY | {"ideal": "x, 2, y", "other": "x"}, {"relation": "superset", "only_in_ideal": "2, y"}),
        "neither": (XY | {"ideal": "x", "other": "y"}, {"relation": "incomparable"}),
        "parameters": (A | {"ideal": "x + a*y, x - y", "other": "x, y"}, {"relation": "equal"}),
    },
    "ideal_sum": {
        "circle and line": (XY | {"ideal": "x^2 + y^2 - 2", "other": "x - y"}, {"basis": "x - y, y^2 - 1"}),
        "parameters": (A | {"ideal": "x - a", "other": "x"}, {"basis": "1"}),
    },
    "ideal_product": {
        "square": (XY | {"ideal": "x, y", "other": "x + y, y"}, {"basis": "x^2, x*y, y^2"}),
        "zero": (XY | {"ideal": "x", "other": "0"}, {"size": 0}),
    },
    "intersect": {
        "two points": (XY | {"ideal": "x, y", "other": "x - 1, y - 1"}, {"basis": "x - y, y^2 - y"}),
        "lex": (XY | LEX | {"ideal": "x^2*y", "other": "x*y^2"}, {"basis": "x^2*y^2"}),
        "parameters": (A | {"ideal": "a*x - 1, y", "other": "x, y/a"}, {"basis": "x^2 - x/a, y"}),
    },
    "quotient": {
        "axes": (XYZ | {"ideal": "x*z, y*z", "other": "x, y"}, {"basis": "z"}),
        "once": (XY | {"ideal": "x^2*(y - 1), x*(y - 1)^3", "other": "x"}, {"basis": "x*(y - 1), (y - 1)^3"}),
        "by zero": (XY | {"ideal": "x", "other": "0"}, {"basis": "1"}),
        "parameters": (A | {"ideal": "a*x*(x - a)", "other": "x/a - 1"}, {"basis": "x"}),
    },
    "saturate": {
        # Several generators, of which one version of Singular's sat keeps only the first.
        "line and plane": (
            {"variables": "a,b,c,d,e", "ideal": "a*c^2, a*d, a*e, b*c^2, b*d, b*e", "other": "c, d, e"},
            {"basis": "a, b"},
        ),
        "not by the product": (XY | {"ideal": "x^2*y, x*y^2", "other": "x, y"}, {"basis": "x*y"}),
        "everything": (XY | LEX | {"ideal": "x^5, y", "other": "x"}, {"basis": "1"}),
        "parameters": (A | {"ideal": "x^3*(y - a)", "other": "a*x"}, {"basis": "y - a"}),
    },
    "leading_ideal": {
        "grevlex": (CURVE, {"basis": "x^2, x*y, y^2"}),
        "lex": (CURVE | LEX, {"basis": "x^2, x*y, x*z, y^3"}),
        "parameters": (A | {"ideal": "a*x + y, x - y"}, {"basis": "x, y"}),
    },
    "standard_monomials": {
        "staircase": (XY | {"ideal": "x^2 - y, x*y - 1"}, {"standard_monomials": "1, x, y", "size": 3}),
        "lex": (XY | LEX | {"ideal": "x^2 - y, x*y - 1"}, {"standard_monomials": "1, y, y^2"}),
        "bounded": (XY | {"ideal": "x*y", "max_degree": 2}, {"standard_monomials": "1, x, y, x^2, y^2"}),
        "unit ideal": (XY | {"ideal": "x, x - 1"}, {"size": 0}),
        "parameters": (A | {"ideal": "a*x^2 - 1, y - a*x"}, {"standard_monomials": "1, y"}),
    },
    "hilbert": {
        "takayama": (
            XY | {"ideal": "x*y, x^2"},
            {"dimension": 1, "degree": 1, "polynomial": "k + 2", "series": "(1 - 2*t^2 + t^3)/(1-t)^3"},
        ),
        "four variables": (
            {"variables": "t,p,u,v", "ideal": "t^2, t*p*v, p^2*v"},
            {"dimension": 2, "degree": 5, "polynomial": "5/2*k^2 + 3/2*k + 1"},
        ),
        # The engines' own degree is 1 here, since x leads.
        "lex": (XY | LEX | {"ideal": "x - y^3"}, {"dimension": 1, "degree": 3, "polynomial": "3*k"}),
        # Singular's dim is 2 on these generators, unless they are made a Gröbner basis first.
        "not a basis": (XYZ | {"ideal": "x^2 + y, x^2 + z"}, {"dimension": 1, "degree": 2}),
        "unit ideal": (XY | {"ideal": "x, x - 1"}, {"dimension": -1, "degree": 0, "polynomial": 0, "series": 0}),
        "zero ideal": (XY | {"ideal": "0"}, {"dimension": 2, "degree": 1, "series": "1/(1 - t)^3"}),
        "parameters": (A | {"ideal": "a*x^2 + y, (a + 1)*y^2"}, {"dimension": 0, "degree": 4}),
    },
    "syzygies": {
        "twisted cubic": (CUBIC, {"syzygies": ["z, -y, x", "w, -z, y"]}),
        "zero and repeated": (XY | {"ideal": "x, 0, 2*x, y"}, {"syzygies": ["0,1,0,0", "2,0,-1,0", "y,0,0,-x"]}),
        "constant": (XY | LEX | {"ideal": "x, 2, y"}, {"syzygies": ["2, -x, 0", "0, y, -2"]}),
        "none": (XY | {"ideal": "x"}, {"syzygies": []}),
        "parameters": (A | {"ideal": "x/a, a*y"}, {"syzygies": ["a^2*y, -x"]}),
    },
    "factor": {
        "content": (
            XY | {"polynomial": "-3/2*x^2*(2*x - y)*(x^2 + y^2)^3"},
            {"factors": "x, 2*x - y, x^2 + y^2", "multiplicities": [2, 1, 3], "leading_coefficient": -3},
        ),
        "mod 5": (XY | {"field": "GF(5)", "polynomial": "x^2 + y^2"}, {"factors": "x + 2*y, x + 3*y"}),
        "frobenius": (XY | {"field": "GF(3)", "polynomial": "x^3 + y^3"}, {"factors": "x + y", "multiplicities": [3]}),
        "irreducible": (XY | {"polynomial": "x^4 + 1"}, {"is_irreducible": True}),
        "constant": (XY | {"polynomial": "6"}, {"factors": [], "leading_coefficient": 6, "is_irreducible": False}),
        "parameters": (
            A | {"polynomial": "(a^2*x^2 - y^2)*(a + 1)/(a - 1)"},
            {"factors": "a*x - y, a*x + y", "leading_coefficient": "a^2*(a + 1)/(a - 1)"},
        ),
    },
    "radical": {
        "tangent": (XY | {"ideal": "x^2 + y^2 - 1, y - 1"}, {"basis": "x, y - 1"}),
        "monomial": (XYZ | LEX | {"ideal": "x^2*y, y^3*z^2"}, {"basis": "x*y, y*z"}),
        "principal": (XY | {"ideal": "(x^2 - y)^2*(x*y - 1)"}, {"basis": "(x^2 - y)*(x*y - 1)"}),
        "mod 2": (XY | {"field": "GF(2)", "ideal": "x^2 + 1, y^4 + y^2 + 1"}, {"basis": "x + 1, y^2 + y + 1"}),
        "unit ideal": (XY | {"ideal": "x, x - 1"}, {"basis": "1"}),
        "parameters": (A | {"ideal": "a*(x^2 - a)^2, (y - x)^2"}, {"basis": "x - y, y^2 - a"}),
    },
    "minimal_primes": {
        "conjugates": (
            XY | {"ideal": "x^2 - 2, y^2 - 2"},
            {"primes": ["x - y, y^2 - 2", "x + y, y^2 - 2"], "dimensions": [0, 0]},
        ),
        "one field": (XY | LEX | {"ideal": "x^2 - 2, y^2 - 3"}, {"primes": ["x^2 - 2, y^2 - 3"]}),
        "plane and line": (XYZ | {"ideal": "x^2*y, x*z"}, {"primes": ["x", "y, z"], "dimensions": [2, 1]}),
        # GF(8) tensor GF(8) is three copies of GF(8).
        "mod 2": (XY | {"field": "GF(2)", "ideal": "x^3 + x + 1, y^3 + y + 1"}, {"size": 3}),
        "unit ideal": (XY | {"ideal": "x, x - 1"}, {"primes": []}),
        "zero ideal": (XY | {"ideal": "0"}, {"primes": [[]], "dimensions": [2]}),
        "parameters": (A | {"ideal": "a*(x^2 - a^2), y^2"}, {"primes": ["x - a, y", "x + a, y"]}),
    },
    "primary_decomposition": {
        # No backend gives this embedded component.
        "embedded": (
            XY | {"ideal": "x^2, x*y"},
            {"components": ["x", "x^2, y + 7*x"], "primes": ["x", "x, y"], "embedded": [False, True]},
        ),
        "fat points": (
            XY | {"ideal": "x^2*(x - 1), y^2 - x"},
            {"components": ["y^4, x - y^2", "x - 1, y - 1", "x - 1, y + 1"], "embedded": [False] * 3},
        ),
        "fat conjugates": (
            XY | LEX | {"ideal": "(x^2 + 1)^2, y^2 + 1"},
            {"components": ["(x - y)^2, y^2 + 1", "(x + y)^2, y^2 + 1"]},
        ),
        "unit ideal": (XY | {"ideal": "x, x - 1"}, {"components": [], "size": 0}),
        "parameters": (A | {"ideal": "a*x^2*(x - a), y"}, {"components": ["x^2, y", "x - a, y"]}),
    },
}


def state(op, **arguments):
    return api.state(op, arguments)[0]


def mismatches(problem, result, expected):
    """What a recipe's ``expect`` would hold against a result."""
    read = {name: result.outputs[name].read_expected(value, problem.context()) for name, value in expected.items()}
    return [witness for name, value in read.items() if (witness := problem.mismatch(result, name, value))]


def cocoa_routes():
    """The cases that CoCoA answers by one script: a name, the problem, the route and what is expected."""
    for op, cases in CASES.items():
        for name, (arguments, expected) in cases.items():
            problem = state(op, **arguments)
            try:
                route = choose_way(registry.backend("cocoa"), problem)
            except UnsupportedError:
                continue
            if route and problem.trivial() is None:
                yield f"{op}: {name}", problem, route, expected


if __name__ == "__main__":
    backend, installation = registry.locate("cocoa")
    with control.scope(timeout=300):
        replies = {
            name: backend.run(installation, way.emit(problem)).stdout for name, problem, way, _ in cocoa_routes()
        }
    TRANSCRIPTS.write_text(json.dumps(replies, indent=0) + "\n")

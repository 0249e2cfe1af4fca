"""Coverage-guided fuzzing of our parsers, with atheris (pip install atheris).

    python tools/fuzz_parsers.py TARGET -max_total_time=60

A parser may accept its input or raise the error that it promises. Anything else is a finding.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["algbridge", "backends"]):
    from algbridge import api, catalog
    from algbridge.backends.macaulay2.syntax import read_list_form
    from algbridge.errors import InputError
    from algbridge.objects import Ideal, Ring
    from algbridge.objects.printing import read_engine_text
    from algbridge.recipe.load import load

RINGS = [Ring("x,y,z"), Ring("x[1,2],e,x_1", "GF(7)", "lex", parameters="a")]


def ideal(data, path):
    for ring in RINGS:
        found = Ideal(ring, data.decode(errors="replace"))
        if sum(len(f.raw) for f in found) < 200 and max((f.degree for f in found), default=0) < 10**9:
            assert Ideal(ring, [str(f) for f in found]) == found


def engine_output(data, path):
    for read in (read_engine_text, read_list_form):
        with contextlib.suppress(ValueError):
            read(RINGS[0], data.decode(errors="replace"))


def file_argument(op, name, suffix, **others):
    def target(data, path):
        path.with_suffix(suffix).write_bytes(data)
        api.state(op, {name: path.with_suffix(suffix), **others})

    return target


def recipe(data, path):
    path.write_bytes(data)
    load(path)


def text_argument(op, name, **others):
    return lambda data, path: api.state(op, {name: data.decode(errors="replace"), **others})


TARGETS = {
    "recipe": (recipe, ["algbridge: 1\nsteps:\n- {op: groebner, matrix: {n: [1]}, with: {variables: x, ideal: x}}"]),
    "table": (
        file_argument("fit_model", "table", ".csv"),
        ["t\n;a;b;Total\nr;1;2;3\ns;3;4;7\n", "u,v,count\na,b,1\na,c,2\nd,b,0\nd,c,5\n", "1 2\n3 4\n"],
    ),
    "points": (file_argument("design_ideal", "points", ".csv"), ["A,B\n+,-\n-,-\n", "x y\n0 1/2\n1 0.5\n"]),
    "model": (
        text_argument("model_matrix", "model", shape=[2, 2, 2]),
        ["~ (A + B)^2 - A:B + C", "AB/BC", "[[1], [2]]"],
    ),
    "operators": (text_argument("holonomic_rank", "operators", variables="x,y"), ["dx*x^2 - 1/2, (x*dx+y)^2"]),
    "integrand": (text_argument("annihilator", "integrand", variables="t,x"), ["exp(-t - x*t^3)*(1-t)^(1/2)"]),
    "ideal": (ideal, ["ideal I = x2y-3z, (x+1/2)^3 - 0.5e1 y;", "x[1,2]/(a+1) = e\n-x_1 # c", "o1 = {x y, z²}"]),
    "engine_output": (engine_output, ["-1/2*v1^2*v2 +(-3/4)*v3 - 1", "{({2, 0, 0},1), ({0, 1, 0},-1/2)}"]),
    "matrix": (
        file_argument("lattice_basis", "matrix", ".csv"),
        ['title\n"",a,b\nr,1,2\ns,3,-4\n', "2 3\n1 1 1\n0 1 2\n"],
    ),
    "4ti2": (file_argument("lattice_basis", "matrix", ".mat"), ["2 3\n1 1 1\n0 1 2\n"]),
}


def main():
    # Operations are imported on first use, and must be instrumented too.
    with atheris.instrument_imports(include=["algbridge"]):
        for name in catalog.names():
            catalog.operation(name)
    target, seeds = TARGETS[sys.argv[1]]
    with tempfile.TemporaryDirectory() as folder:
        corpus = Path(folder, "corpus")
        corpus.mkdir()
        for number, seed in enumerate(seeds):
            (corpus / str(number)).write_text(seed)

        def one(data):
            with contextlib.suppress(InputError):
                target(data, Path(folder, "input"))

        atheris.Setup([sys.argv[0], str(corpus), "-max_len=200", "-timeout=60", *sys.argv[2:]], one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()

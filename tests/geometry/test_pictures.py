import pytest

import algbridge
from algbridge import UnsupportedError

pytest.importorskip("matplotlib")

FIVE_POINTS = [[0, 0], [0, -1], [1, 0], [1, 1], [-1, 1]]


def words(result):
    return {text.get_text() for axes in result.plot().axes for text in [*axes.texts, axes.title]}


def test_a_staircase_shows_its_cells_and_corners():
    shown = words(algbridge.design_ideal([[0, 0], [1, 0], [0, 1]], variables="x,y"))
    assert shown == {"1", "x", "y", "x²", "xy", "y²", "3 standard monomials"}
    assert "infinitely many standard monomials" in words(algbridge.initial_ideal("x*y - 1", variables="x,y"))


def test_a_fan_shows_its_rays_and_initial_ideals():
    assert {"(3, 1)", "(1, 3)", "x, y⁴"} <= words(algbridge.groebner_fan("x^2 + y^2 - 4, x*y - 1", variables="x,y"))
    assert {"(2, -1, -1)", "y, z"} <= words(algbridge.groebner_fan("x + y + z, y + 2*z", variables="x,y,z"))
    assert {"(1, 1)", "(-1, 0)", "(0, -1)"} <= words(algbridge.newton_polytope("x + y + 1", variables="x,y"))
    assert "the empty set" in words(algbridge.tropical_variety("x", variables="x,y"))


def test_a_panel_for_each_triangulation_and_model():
    figure = algbridge.secondary_fan([[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1]]).plot()
    assert [len(axes.patches) for axes in figure.axes] == [2, 2]
    titles = [axes.get_title() for axes in algbridge.statistical_fan(FIVE_POINTS).plot().axes]
    assert titles == ["statistical only", "algebraic", "algebraic"]


def test_the_curve_tells_bounds_from_exact_values():
    lines = algbridge.largest_dimension(12, exact_up_to=8).plot().axes[0].lines
    assert [(line.get_label(), len(line.get_xdata())) for line in lines] == [("exact", 8), ("upper bound", 4)]


@pytest.mark.parametrize(
    ("op", "arguments"),
    [
        ("design_ideal", {"points": [[0, 0, 0], [1, 2, 3]], "variables": "x_1_2,α,y'"}),
        ("dual_polyhedron", {"points": [[1, 0], [0, 1]]}),
        ("polyhedron", {"points": [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, "1/2"]]}),
        ("lattice_points", {"points": [[0, 0], [3, 3]]}),
        ("state_polytope", {"ideal": "x^2 - y, y^2 - x", "variables": "x,y"}),
        ("groebner_cone", {"ideal": "x*y", "variables": "x,y"}),
        ("regular_triangulation", {"matrix": [[1, 1, 1], [0, 1, 2]], "weights": [0, 1, 0]}),
        ("identifiable_extensions", {"points": FIVE_POINTS}),
        ("rsk", {"word": [2, 3, 1]}),
    ],
)
def test_pictures_are_saved(op, arguments, tmp_path):
    getattr(algbridge, op)(**arguments).plot(tmp_path / "picture.svg")
    assert (tmp_path / "picture.svg").read_text().count("<path") > 2


def test_what_cannot_be_drawn_says_why():
    with pytest.raises(UnsupportedError, match="two or three variables"):
        algbridge.design_ideal([[0, 0, 0, 0]]).plot()
    with pytest.raises(UnsupportedError, match="too many cells"):
        algbridge.initial_ideal("x^900, y^900", variables="x,y").plot()
    with pytest.raises(UnsupportedError, match="two-dimensional"):
        algbridge.groebner_fan("x + y + z + 1", variables="x,y,z").plot()

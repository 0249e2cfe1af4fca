"""Conditional tests, expectations and samples on a table's fiber."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from ..algorithms.lattices.certificates import outside_kernel, shown
from ..algorithms.lattices.kernels import plus, select
from ..control import note
from ..errors import InputError, WrongAnswerError
from ..objects import IntegerMatrix
from ..objects.matrix_files import fourti2_text
from ..problems.algebra_kinds import MATRIX
from ..problems.base import Problem, Solver, argument
from ..problems.kind import Kind
from ..problems.kinds import BOOLEAN, INTEGER, REAL, TEXT, Integer, Maybe, Text
from ..problems.lattices.markov import MarkovBasis
from ..problems.lattices.toric import ToricIdeal
from ..problems.result import Certainty, Result
from .fit import check_fitted
from .kinds import CELL_VALUES, TEXTS
from .points import MAX_LISTED
from .question import TableProblem, free_moves
from .statistic import FIRST_CELL, PEARSON, STATISTIC, Statistic

if TYPE_CHECKING:
    from .estimation import Request, Setup
    from .monte_carlo import Estimate

R = TypeVar("R", bound=Result)
M = TypeVar("M", bound="Mean")

# A Monte Carlo value is taken to lie within this many standard errors of the true one.
_STANDARD_ERRORS = 4
# Up to this many cells an engine soon has the Markov basis of a decomposable model, which needs none.
_ENGINE_CELLS = 40
_DISCONNECTED = "the given moves may not connect the fiber; the result holds for the tables that they reach"


@dataclass(frozen=True, kw_only=True)
class SamplingProblem(TableProblem[R]):
    reduces_to: ClassVar[tuple[type[Problem[Any]], ...]] = (MarkovBasis, ToricIdeal)

    method: str = argument(
        Text("auto", "exact", "direct", "mcmc"),
        "auto is exact where that is cheap, then direct (independent draws) if the model is decomposable, then mcmc",
        "auto",
    )
    target: str = argument(
        Text("hypergeometric", "uniform"), "the distribution on the fiber, before any weights", "hypergeometric"
    )
    moves: IntegerMatrix | None = argument(MATRIX, "your own moves for the chain, in place of a Markov basis", None)
    seed: int = argument(Integer(0, 2**128), "the same seed gives the same result on any number of cores", 0)
    chains: int = argument(Integer(2, 1024), "how many chains share the work", 8)
    max_steps: int = argument(Integer(10_000, 10**16), "the most steps that all the chains may take", 2 * 10**9)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.moves is not None:
            free_moves(self.moves, self.space)
            if self.method not in ("auto", "mcmc"):
                raise InputError(f"the method {self.method} takes no moves").within("moves")
        if self.method == "direct" and (self.target == "uniform" or not self.space.is_decomposable()):
            raise InputError(
                "direct draws need a decomposable model, the hypergeometric target, no weights, no structural zeros "
                "and a total below 10^9"
            ).within("method")

    def needs(self) -> tuple[type[Problem[Any]], ...]:
        if self.moves is not None or self.method == "direct":
            return ()
        large = len(self.space.free) > _ENGINE_CELLS and self.space.junction_tree()
        return () if large and self.method != "mcmc" else self.reduces_to

    def request(self, statistic: Statistic, precision: float | None, tail: tuple[float, int] | None = None) -> Request:
        from .estimation import Request
        from .monte_carlo import Effort

        moves = None if self.moves is None else free_moves(self.moves, self.space)
        effort = Effort(precision, self.seed, self.chains, self.max_steps)
        return Request(self.space, statistic, self.target == "uniform", self.method, moves, effort, tail)

    def warn(self, *warnings: str) -> tuple[str, ...]:
        warnings += () if self.moves is None else (_DISCONNECTED,)
        for warning in warnings:
            note(warning)
        return warnings


@dataclass(frozen=True, kw_only=True)
class Mean(Result):
    """How a mean over the fiber was found. None of this need agree between two backends."""

    outputs: ClassVar[Mapping[str, Kind[Any]]] = {
        "ess": Maybe(INTEGER),
        "r_hat": Maybe(REAL),
        "steps": Maybe(INTEGER),
        "basis_size": Maybe(INTEGER),
        "may_be_disconnected": BOOLEAN,
        "warnings": TEXTS,
    }

    method: str = field(compare=False)
    std_error: float = field(compare=False)
    ess: int | None = field(compare=False)
    r_hat: float | None = field(compare=False)
    steps: int | None = field(compare=False)
    basis_size: int | None = field(compare=False)
    may_be_disconnected: bool = field(compare=False)
    warnings: tuple[str, ...] = field(compare=False)
    _traces: tuple[bytes, ...] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class MeanProblem(SamplingProblem[M]):
    statistic: Statistic = argument(
        STATISTIC,
        "pearson, deviance, probability, freeman_tukey, cressie_read, neyman, a polynomial in the cells such as "
        "2*x[1,1] + x[1,2], or a Python function of the table",
        PEARSON,
    )
    precision: float | None = argument(REAL, "the standard error to reach", None)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.precision is not None and not 0 < self.precision < math.inf:
            raise InputError("the standard error to reach must be positive").within("precision")

    def common(self, setup: Setup, found: Estimate) -> dict[str, Any]:
        return {
            "method": found.method,
            "std_error": found.std_error,
            "ess": found.ess,
            "r_hat": found.r_hat,
            "steps": found.steps or None,
            "basis_size": found.basis_size,
            "may_be_disconnected": self.moves is not None,
            "warnings": self.warn(*setup.warnings, *found.warnings),
            "_traces": found.traces,
        }

    def certainty(self, result: M) -> Certainty:
        return "proven" if result.method == "exact" else "monte-carlo"

    def draw(self, result: M, figure: Any) -> None:
        from .pictures import draw_distribution

        draw_distribution(figure, self, result)


@dataclass(frozen=True, kw_only=True)
class Significance(Mean):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {
        "p_value": REAL,
        "std_error": REAL,
        "method": TEXT,
        "statistic": Maybe(REAL),
        "df": INTEGER,
        "asymptotic_p": Maybe(REAL),
        "fitted": CELL_VALUES,
        **Mean.outputs,
    }

    p_value: float
    # For `probability` this is the observed table's, which a chain alone does not give.
    statistic: float | None = field(compare=False)
    df: int
    asymptotic_p: float | None
    fitted: Any


@dataclass(frozen=True, kw_only=True)
class ExactTest(MeanProblem[Significance]):
    """The conditional p-value of a log-linear model: the chance of a table at least as extreme, given its margins.

    A sampled p-value comes with a standard error that allows for autocorrelation. Unless ``precision`` is given,
    that is at most 0.001, and smaller for a small p-value.

    >>> import algbridge
    >>> test = algbridge.exact_test([[3, 1], [1, 3]], alternative="greater")
    >>> test.method, round(70 * test.p_value, 9)
    ('exact', 17.0)
    """

    name = "exact_test"
    result_type = Significance

    alternative: str = argument(
        Text("two-sided", "greater", "less"),
        "greater or less is one-sided: in the first cell of a 2 × 2 table, or in a statistic of your own",
        "two-sided",
    )
    mid_p: bool = argument(BOOLEAN, "count the tables that tie with the observed one by half", False)

    def __post_init__(self) -> None:
        super().__post_init__()
        two_by_two = self.table.shape == (2, 2) and self.space.junction_tree() == [(0,), (1,)]
        if self.alternative != "two-sided" and not self.statistic.own and not two_by_two:
            message = "a one-sided test needs a 2 × 2 table under independence, or a statistic of your own"
            raise InputError(message).within("alternative")

    @property
    def ordering(self) -> Statistic:
        return self.statistic if self.statistic.own or self.alternative == "two-sided" else FIRST_CELL

    def reduce(self, solver: Solver) -> Significance:
        from .estimation import estimate

        tail = 0.5 if self.mid_p else 1.0, -1 if self.alternative == "less" else 1
        setup, found = estimate(solver, self.request(self.ordering, self.precision, tail))
        statistic, asymptotic = self._beside(setup, found)
        return Significance(
            # A true value below the smallest float is reported as that float.
            p_value=min(max(found.value, sys.float_info.min), 1.0),
            statistic=statistic,
            df=setup.fit.df,
            asymptotic_p=asymptotic,
            fitted=self.table.nest(list(map(float, setup.fit.space.whole(setup.fit.means.tolist())))),
            **self.common(setup, found),
        )

    def _beside(self, setup: Setup, found: Estimate) -> tuple[float | None, float | None]:
        """The statistic's value and its asymptotic p-value."""
        from .fitting import chi_square_tail
        from .measures import Measure

        if self.statistic.own:
            return setup.observed, None
        by_probability, fit = self.statistic.name == "probability", setup.fit
        value = Measure(fit, PEARSON if by_probability else self.statistic).observed()
        asymptotic = chi_square_tail(value, fit.df)
        if self.alternative != "two-sided" and fit.df:
            towards = (fit.counts[0] > fit.means[0]) == (self.alternative == "greater")
            asymptotic = asymptotic / 2 if towards else 1 - asymptotic / 2
        uniform = self.target == "uniform"
        if by_probability:
            known = found.log_probability is not None and not uniform
            return math.exp(found.log_probability or 0) if known else None, None if uniform else asymptotic
        return value, None if uniform else asymptotic

    def certify(self, result: Significance) -> None:
        check_fitted(self.space, result.fitted)
        if not 0 < result.p_value <= 1:
            raise WrongAnswerError(f"{result.p_value} is not a p-value")
        own = (result.statistic or 0) / (1 + self.mid_p)
        if self.statistic.name == "probability" and result.method == "exact" and result.p_value < own * (1 - 1e-6):
            raise WrongAnswerError(f"the p-value {result.p_value} is less than the observed table's own share, {own}")

    def slack(self, result: Significance, name: str) -> float:
        if name != "p_value":
            return 1e-9 if name in ("statistic", "fitted") and self.statistic.name != "probability" else 0.0
        # The second term covers a tail so thin that the draws in it follow a Poisson law and not a normal one.
        return _STANDARD_ERRORS * (result.std_error + 1 / result.ess) if result.ess else 0.0


@dataclass(frozen=True, kw_only=True)
class ExpectedValue(Mean):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {
        "value": REAL,
        "std_error": REAL,
        "method": TEXT,
        "normalizer": Maybe(REAL),
        **Mean.outputs,
    }

    value: float
    # The sum of the tables' weights, where the method gives it and a float can hold it.
    normalizer: float | None = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class Expectation(MeanProblem[ExpectedValue]):
    """The mean of a statistic over a table's fiber.

    A table's weight is the product of wˣ/x! over its cells, or of wˣ for the uniform target, where w is 1 unless
    ``weights`` or the model says otherwise. The default precision is 1/500 of the statistic's standard deviation.

    >>> import algbridge
    >>> round(algbridge.expectation([[5, 0, 0], [0, 5, 10]], statistic="2*x11 + x12").value, 9)
    3.75
    """

    name = "expectation"
    result_type = ExpectedValue

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.statistic.name == "probability":
            raise InputError("probability orders tables in a test, and has no expectation here").within("statistic")

    def reduce(self, solver: Solver) -> ExpectedValue:
        from .estimation import estimate

        setup, found = estimate(solver, self.request(self.statistic, self.precision))
        log = math.inf if found.log_probability is None else setup.target.log_weight() - found.log_probability
        normalizer = math.exp(log) if abs(log) < 700 else None
        return ExpectedValue(value=found.value, normalizer=normalizer, **self.common(setup, found))

    def slack(self, result: ExpectedValue, name: str) -> float:
        return _STANDARD_ERRORS * result.std_error + 1e-9 if name == "value" else 0.0


@dataclass(frozen=True)
class Sample(Result):
    """Two samples never disagree; each is judged by its certificate."""

    outputs: ClassVar[Mapping[str, Kind[Any]]] = {
        "points": MATRIX,
        "method": TEXT,
        "thinning": INTEGER,
        "may_be_disconnected": BOOLEAN,
        "warnings": TEXTS,
    }

    points: IntegerMatrix = field(compare=False)
    method: str = field(compare=False)
    thinning: int = field(compare=False)
    may_be_disconnected: bool = field(compare=False)
    warnings: tuple[str, ...] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class SampleFiber(SamplingProblem[Sample]):
    """Random tables from a table's fiber, each as its cells in row-major order.

    Draws from a chain are three autocorrelation times apart, so they are nearly independent.

    >>> import algbridge
    >>> sorted(set(algbridge.sample_fiber([[1, 0], [0, 1]], size=100).points))
    [(0, 1, 1, 0), (1, 0, 0, 1)]
    """

    name = "sample_fiber"
    result_type = Sample
    reduces_to = (MarkovBasis,)

    size: int = argument(Integer(1), "how many tables to draw", 1000)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.method == "exact":
            raise InputError("a sample is drawn by auto, direct or mcmc").within("method")
        if self.size * len(self.table.counts) > MAX_LISTED:
            raise InputError(f"the sample would have more entries than the limit of {MAX_LISTED:,}").within("size")

    def reduce(self, solver: Solver) -> Sample:
        from .estimation import sample

        tables, method, thinning, warnings = sample(solver, self.request(PEARSON, None), self.size)
        return Sample(IntegerMatrix(tables), method, thinning, self.moves is not None, self.warn(*warnings))

    def certify(self, result: Sample) -> None:
        space, tables = self.space, list(set(result.points))
        changes = [plus(table, self.table.counts, -1) for table in tables]
        cut = select(changes, space.free)
        stray = outside_kernel(space.matrix, cut) if space.free else None
        for table, change, part in zip(tables, changes, cut, strict=True):
            if min(table) < 0 or part == stray or sum(map(abs, change)) != sum(map(abs, part)):
                raise WrongAnswerError(f"{shown(table)} is not in the fiber")

    def certainty(self, result: Sample) -> Certainty:
        return "monte-carlo"

    def file_text(self, result: Sample) -> str:
        return fourti2_text(result.points)

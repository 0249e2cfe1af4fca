"""The keys of a recipe and of a step. They check a recipe's shape, and give the outline of its JSON Schema."""

from __future__ import annotations

import re
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, WithJsonSchema

from ..errors import InputError, suggest
from ..objects.numbers import describe
from .limits import MAX_NAMES

FORMAT = 1
NAME = r"\w[\w-]*"

F = TypeVar("F", bound="_Form")


def split_names(value: Any) -> Any:
    return [part for part in re.split(r"[\s,]+", value) if part] if isinstance(value, str) else value


def _number_as_text(value: Any) -> Any:
    return str(value) if type(value) is int and abs(value) < 10**100 else value


Words = Annotated[str, BeforeValidator(_number_as_text)]
Names = Annotated[
    list[Annotated[Words, Field(max_length=100)]],
    Field(max_length=MAX_NAMES),
    BeforeValidator(split_names),
    WithJsonSchema({"type": ["array", "string"], "items": {"type": "string"}}),
]
Seconds = Annotated[Any, WithJsonSchema({"type": ["number", "string"]})]
Sweep = Annotated[Any, WithJsonSchema({"type": ["object", "array"]})]


class _Form(BaseModel):
    """What a recipe sets for all its steps, and a step for itself."""

    model_config = ConfigDict(extra="forbid", strict=True)

    title: Words = Field("", description="A heading for reports.")
    text: Words = Field("", description="A few sentences for reports. $...$ is typeset as LaTeX.")
    backends: Names = Field([], description="Backends that must answer, or auto. Default: all at hand that can.")
    slow: Names = Field([], description="Backends to leave out of the default set.")
    timeout: Seconds = Field(None, description="Seconds for each run.")
    min_agree: int = Field(1, strict=False, ge=1, le=100, description="How many backends must answer.")
    optional: bool = Field(False, strict=False, description="Skip the step when no backend at hand can answer.")
    proof: bool = Field(False, strict=False, description="Leave out routes whose answers are only probably right.")
    verify: bool = Field(
        False, strict=False, description="Add the full certificate, checked without the backend that answered."
    )
    tags: Names = Field([], description="Names for --tag and --skip-tag to select by.")
    matrix: Sweep = Field(None, description="Values to sweep over. $matrix.NAME stands for each in turn.")


class StepForm(_Form):
    id: Words = Field("", pattern=f"^{NAME}$", max_length=100, description="The name that $id.field refers to.")
    op: str = Field(description="The operation.")
    arguments: dict[str, Any] = Field({}, alias="with", description="The operation's arguments.")
    expect: dict[str, Any] = Field({}, description="Result fields and the values that they must have.")
    printed: dict[str, Any] = Field({}, description="Figures that the source prints differently, and a note on why.")


class RecipeForm(_Form):
    algbridge: Literal[1] = Field(description="The version of the format.")
    source: Words = Field("", description="Who published the example.")
    steps: list[Any] = Field(min_length=1, description="The computations, in order.")


_WANTED = {
    "string_type": "text",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "list_type": "a list",
    "dict_type": "a mapping",
}


def keys_of(form: type[_Form]) -> list[str]:
    return [spec.alias or name for name, spec in form.model_fields.items()]


def read_form(form: type[F], data: Any) -> F:
    """An ``InputError``'s ``path`` leads to the key at fault."""
    what = "a step" if form is StepForm else "a recipe"
    keys = keys_of(form)
    if not isinstance(data, dict):
        needed = "id, op and with" if form is StepForm else "algbridge, title and steps"
        raise InputError(f"{what} is a mapping with keys such as {needed}, not {describe(data)}")
    for key in data:
        if key not in keys:
            raise InputError(f"{what} has no such key{_advice(key, keys)}").within(str(key))
    try:
        return form.model_validate({key: value for key, value in data.items() if value is not None})
    except ValidationError as error:
        first = error.errors(include_url=False)[0]
    if first["type"] == "missing":
        raise InputError(f"{what} needs the key '{first['loc'][0]}'")
    if first["type"] in _WANTED:
        mistake = InputError(f"expected {_WANTED[first['type']]}, not {describe(first['input'])}")
    elif first["type"] == "string_pattern_mismatch":
        mistake = InputError(f"an id is made of letters, digits, _ and -, unlike {describe(first['input'])}")
    else:
        mistake = InputError(first["msg"][0].lower() + first["msg"][1:].replace(" after validation", ""))
    mistake.path = tuple(key for key in first["loc"] if key != "[key]")
    raise mistake


_SYNONYMS = {
    "args": "with",
    "arguments": "with",
    "inputs": "with",
    "name": "id",
    "operation": "op",
    "description": "text",
    "sweep": "matrix",
    "engines": "backends",
}


def _advice(key: object, keys: list[str]) -> str:
    if ":" in str(key):
        return "; put a space after the colon"
    meant = _SYNONYMS.get(str(key))
    return suggest(meant if meant in keys else key, keys)

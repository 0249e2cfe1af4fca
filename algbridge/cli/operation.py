"""The subcommand of each operation, made from its declaration."""

from __future__ import annotations

import inspect
import os
from pathlib import Path
from typing import Any

import click

from .. import api, catalog, control
from ..objects.files import write_atomically
from ..planner.attempt import AUTO, attempt
from ..planner.crosscheck import crosscheck
from ..problems.base import Problem
from ..problems.reading import arguments_of
from . import display


def problem_parameters(operation: type[Problem[Any]]) -> list[click.Parameter]:
    specs = arguments_of(operation)
    parameters: list[click.Parameter] = [
        click.Argument(["first_"], required=False, metavar=f"[{specs[0].name.upper()}]")
    ]
    for spec in specs:
        flags = list(dict.fromkeys([f"--{spec.name.replace('_', '-')}", f"--{spec.name}"]))
        text = spec.help + (", or a file" if spec.reads_files else "")
        text += "  [required]" if spec.required else "" if spec.default is None else f"  [default: {spec.default}]"
        switch: dict[str, Any] = (
            {"is_flag": False, "flag_value": "true"} if spec.schema.get("type") == "boolean" else {}
        )
        parameters.append(click.Option([*flags, spec.name], metavar=spec.metavar, help=text, **switch))
    if any(spec.reads_files for spec in specs):
        parameters.append(
            click.Option(["--encoding", "encoding_"], metavar="NAME", help="the files' code page, if not Unicode")
        )
    return parameters


def given_arguments(operation: type[Problem[Any]], values: dict[str, Any]) -> dict[str, Any]:
    specs = arguments_of(operation)
    given = {spec.name: values[spec.name] for spec in specs}
    if values["first_"] is not None:
        if given[specs[0].name] is not None:
            raise click.UsageError(f"'{specs[0].name}' is given twice; put quotes round a value with spaces")
        given[specs[0].name] = values["first_"]
    for spec in specs:
        value = given[spec.name]
        # A file whose name has no ending is recognised by its folder, as in ./matrix
        if spec.reads_files and value and ("/" in value or "." in value) and os.path.isfile(value):
            given[spec.name] = {"file": value, "encoding": values["encoding_"]}
    return given


def summary(operation: type[Problem[Any]]) -> str:
    return (inspect.getdoc(operation) or "").partition(">>>")[0].strip().replace("``", "`")


def command_for(name: str) -> click.Command:
    operation = catalog.operation(name)
    option = click.Option
    parameters = [
        *problem_parameters(operation),
        option(
            ["--backend", "backend_"],
            metavar="NAME",
            help="auto (the default), or one such as singular or singular@wheel",
        ),
        option(["--check", "check_"], is_flag=True, help="run every backend that can, and compare the answers"),
        option(["--backends", "backends_"], metavar="A,B", help="compare these backends"),
        option(
            ["--verify", "verify_"],
            is_flag=True,
            help="add the full certificate, checked without the backend that answered",
        ),
        option(["--proof", "proof_"], is_flag=True, help="leave out routes whose answers are only probably right"),
        option(
            ["--timeout", "timeout_"],
            metavar="SECONDS",
            help=f"for each run; inf for none  [default: {control.DEFAULT_TIMEOUT:g}]",
        ),
        option(["--memory", "memory_"], metavar="SIZE", help="for each process, such as 2G"),
        option(["--explain", "explain_"], is_flag=True, help="say what the planner chose, and why"),
        option(["--json", "json_"], is_flag=True, help="write JSON to standard output"),
    ]
    if operation.defines("draw"):
        parameters.append(option(["--plot", "plot_"], metavar="FILE", help="save a picture as .png, .svg or .pdf"))
    if operation.defines("file_text"):
        parameters.append(option(["--output", "output_"], metavar="FILE", help="save the answer in 4ti2's format"))
    return click.Command(
        name, params=parameters, callback=lambda **values: _run(operation, values), help=summary(operation)
    )


def _run(operation: type[Problem[Any]], values: dict[str, Any]) -> int:
    checking = values["check_"] or values["backends_"]
    if checking and values["backend_"]:
        raise click.UsageError("--backend runs one backend; to compare several, use --backends a,b")
    options = api.read_options(values["timeout_"], values["memory_"], values["proof_"], values["verify_"])
    problem, notes = api.state(operation.name, given_arguments(operation, values), options)
    data: dict[str, Any] = {"format": 1, "op": operation.name}
    if checking:
        labels = values["backends_"] and [label.strip() for label in values["backends_"].split(",")]
        with display.live_progress(operation.name):
            check = crosscheck(problem, labels, options, notes=notes)
        result, runs, status = check.result, check.runs, check.exit_status
        data |= {"ok": check.agree} | (check.to_json() if values["json_"] else {})
    else:
        with display.live_progress(operation.name):
            outcome = attempt(problem, values["backend_"] or AUTO, options).noting(notes)
        result, runs, status = outcome.result, (outcome.run,), 0
        if values["json_"]:
            value = result and result.to_json()
            data |= {"ok": bool(result), "value": value, "runs": [outcome.run.to_json()]}
    if values["explain_"]:
        for each in runs:
            display.show_notes([*each.explanation, *([f"route: {each.route}"] if each.route else [])], "plan")
    if values["json_"]:
        display.show_json(data)
    elif result:
        display.show_result(result)
    display.show_notes([text for each in runs for text in each.notes])
    if not checking and outcome.error:
        raise outcome.error
    if not values["json_"]:
        display.show_runs(runs)
    if checking:
        click.secho(str(check), fg="red" if status else "green", err=True)
    if result and values.get("plot_"):
        result.plot(values["plot_"])
    if result and values.get("output_"):
        write_atomically(Path(values["output_"]), problem.file_text(result))
    return status

"""``algbridge schema``."""

from __future__ import annotations

import json

import click

from ..recipe.schema import recipe_schema


def schema_text() -> str:
    return json.dumps(recipe_schema(), indent=1) + "\n"


@click.command("schema")
def command() -> None:
    """Print the JSON Schema of recipes. An editor uses it for a recipe whose first line is

    \b
    # yaml-language-server: $schema=algbridge.schema.json
    """
    click.echo(schema_text(), nl=False)

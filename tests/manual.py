"""Reads the fenced blocks of the README and the docs."""

import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    """The language, the file name if the block has a title, and the text of each block."""
    for match in re.finditer(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', page.read_text(), re.M | re.S):
        yield match.groups()


def save(folder, title, text):
    (folder / title).parent.mkdir(parents=True, exist_ok=True)
    (folder / title).write_text(text)

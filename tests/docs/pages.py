"""Reads the manual's pages: their samples, links and headings.

A sample whose first line is a comment with only a file name is saved under that name.
"""

import functools
import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
_FILE_NAME = re.compile(r"(?:#|//|<!--) (?:res://)?([\w/]+\.\w+)(?: -->)?\n")


@dataclass
class Sample:
    page: Path
    line: int
    language: str
    text: str

    def __str__(self):
        return f"{self.page.name}:{self.line}"

    @property
    def file_name(self):
        return (found := _FILE_NAME.match(self.text)) and found[1]


@functools.cache
def _tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def samples(page):
    fences = (token for token in _tokens(page) if token.type == "fence")
    return [Sample(page, fence.map[0] + 1, fence.info.strip(), fence.content) for fence in fences]


def links(page):
    """Return the address of every link and image, those written as HTML included."""
    found = []
    for block in _tokens(page):
        for token in [block, *(block.children or [])]:
            found += [token.attrs[key] for key in ("href", "src") if key in token.attrs]
            if token.type.startswith("html"):
                found += re.findall(r'(?:href|src)="([^"]*)"', token.content)
    return found


def anchors(page):
    """Return the anchors that GitHub gives to the page's headings."""
    tokens, found = _tokens(page), []
    for opening, heading in pairwise(tokens):
        if opening.type == "heading_open":
            text = "".join(token.content for token in heading.children)
            found.append(re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-"))
    repeats = {f"{name}-{count}" for name in found for count in range(1, found.count(name))}
    return set(found) | repeats

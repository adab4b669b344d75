"""The manual's links and images lead somewhere, and everything in it can be reached."""

from urllib.parse import unquote, urlsplit

import pytest

from tests.docs import pages


def destinations(page):
    """Yield each link within the project, with the file and the anchor that it names."""
    for link in pages.links(page):
        parts = urlsplit(link)
        if not parts.scheme:
            file = page.parent / unquote(parts.path) if parts.path else page
            yield link, file.resolve(), unquote(parts.fragment)


def broken_links(page):
    return [
        link
        for link, file, anchor in destinations(page)
        if not file.exists() or (anchor and anchor not in pages.anchors(file))
    ]


@pytest.mark.parametrize("page", pages.PAGES, ids=lambda page: page.name)
def test_links_and_images_resolve(page):
    assert broken_links(page) == []


def test_every_page_and_image_is_linked_from_another():
    linked = {file for page in pages.PAGES for _, file, _ in destinations(page) if file != page}
    files = [path for path in (pages.ROOT / "docs").rglob("*.*") if not path.name.startswith(".")]
    assert files
    assert [path.name for path in files if path not in linked] == []


def test_a_broken_link_is_caught(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `[world]` table\n[a](#the-world-table) [b](page.md#world) ![c](c.png) `[d](d.md)`\n"
        '\n| e |\n|---|\n| [e](e.md) |\n\n<img src="f.png">\n'
    )
    assert broken_links(page) == ["page.md#world", "c.png", "e.md", "f.png"]

"""Write docs/behaviors.md, and draw the named behaviours' pictures or else all of them."""

import argparse

from tools.reference import page, picture

parser = argparse.ArgumentParser(prog="python -m tools.reference", description=__doc__)
parser.add_argument("types", nargs="*", metavar="TYPE")
for name in parser.parse_args().types or [scene.stem for scene in page.EXAMPLES.glob("*.toml")]:
    picture.draw(page.EXAMPLES / f"{name}.toml")
page.PAGE.write_text(page.text(), encoding="utf-8", newline="\n")

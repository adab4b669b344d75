"""The committed scripts say what the core's definitions say, and all of them have help."""

import re
import shutil

from tools.generate import files

PUBLIC = sorted([*files.ADDON.glob("nodes/*.gd"), *files.ADDON.glob("behaviors/*.gd")])


def test_generated_scripts_are_up_to_date():
    assert not list(files.drift()), "run `python -m tools.generate`"


def test_an_edited_or_left_over_script_is_drift(tmp_path):
    for folder in ("behaviors", "internal", "nodes"):
        shutil.copytree(files.ADDON / folder, tmp_path / folder)
    edited, left_over = tmp_path / "behaviors/seek.gd", tmp_path / "behaviors/old.gd"
    edited.write_text(files.NOTICE)
    left_over.write_text(files.NOTICE)
    assert set(files.drift(tmp_path)) == {edited, left_over}


def test_every_public_class_and_member_has_help():
    bare = []
    for path in PUBLIC:
        text = path.read_text(encoding="utf-8")
        if not re.search(r"(?m)^extends \w+\n## \w", text):
            bare.append(path.name)
        for block in text.split("\n\n"):
            names = re.findall(r"(?m)(?:^|\) |^@\w+ )(?:var|func|signal|enum) ([a-zA-Z]\w*)", block)
            comments = re.findall(r"(?m)(?:^##.*\w.*\n(?:^##.*\n)*)", block)
            if len(comments) < len(names):
                bare.append(f"{path.name}: {names}")
    assert len(PUBLIC) > 30
    assert not bare

"""The committed scripts say what the core's definitions say, and all of them have help."""

import re
import shutil

import pytest

from steering import settings
from tools.generate import behaviors, exports, files

ADDON = files.ROOT / files.ADDON
PUBLIC = sorted([*ADDON.glob("nodes/*.gd"), *ADDON.glob("behaviors/*.gd")])
MEMBER = r"(?m)(?:^|\) |^@\w+ |^static )(?:var|func|signal|enum) ([a-zA-Z]\w*)"
TARGETS = {
    f"{name}.{setting.name}": setting
    for name, cls in behaviors.built_in().items()
    for setting in cls.settings.values()
    if isinstance(setting, settings.Target)
}


def test_generated_files_are_up_to_date():
    assert not list(files.drift()), "run `python -m tools.generate`"


def test_an_edited_or_left_over_file_is_drift(tmp_path):
    for folder in (files.ADDON, files.NATIVE):
        shutil.copytree(files.ROOT / folder, tmp_path / folder)
    spoilt = {
        tmp_path / files.ADDON / "behaviors/seek.gd",
        tmp_path / files.ADDON / "behaviors/old.gd",
        tmp_path / files.NATIVE / "names.h",
    }
    for path in spoilt:
        path.write_text(files.NOTICES[path.suffix])
    assert set(files.drift(tmp_path)) == spoilt


@pytest.mark.parametrize("name", TARGETS)
def test_a_targets_help_says_once_what_happens_without_one(name):
    lines = exports.export(TARGETS[name], exports.EITHER, []).splitlines()
    text = " ".join(line[3:] for line in lines if line.startswith("## "))
    assert len(re.findall(r"If unset|If empty|Without it", text)) == 1, text
    falls_back = name != "interpose.other"
    assert len(re.findall(r"agent's (?:own )?target", text)) == falls_back, text


def test_every_public_class_and_member_has_help():
    bare = []
    for path in PUBLIC:
        text = path.read_text(encoding="utf-8")
        if not re.search(r"(?m)^extends \w+\n## \w", text):
            bare.append(path.name)
        for block in text.split("\n\n"):
            names = re.findall(MEMBER, block)
            comments = re.findall(r"(?m)(?:^##.*\w.*\n(?:^##.*\n)*)", block)
            if len(comments) < len(names):
                bare.append(f"{path.name}: {names}")
    assert len(PUBLIC) > 30
    assert not bare

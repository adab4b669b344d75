"""The manual's GDScript compiles in the real engine, and names only members that exist."""

import re
import textwrap
from pathlib import Path

import pytest

from tests.docs import pages

SAMPLES = {
    str(sample): sample.text
    for page in pages.PAGES
    for sample in pages.samples(page)
    if sample.language == "gdscript"
}
WRONG = {
    "var agent := SteeringAgent2D.new()\nagent.velocty = Vector2.UP": "velocty",
    "func _ready() -> void:\n\t$Guard.arived.connect(print)": "arived",
    "extends Node\nvar seek := SteeringSeak.new()": "SteeringSeak",
    "SteeringCrowd2D.new().spawn(3)": "argument 1",
}
STRICT = """
[debug]
gdscript/warnings/unsafe_property_access=2
gdscript/warnings/unsafe_method_access=2
"""
# The compiler cannot know what `$Guard` is, or what an untyped variable holds.
UNTYPED = re.compile(r'"(\w+)(?:\(\))?" is not present on the inferred type "(Node|Variant)"')


def as_script(text):
    """Complete a sample that has only members, or only statements."""
    if re.search(r"^(class_name \w+ )?extends ", text, re.MULTILINE):
        return text
    if not re.search(r"^(func|signal|class|static|@\w+)\b", text, re.MULTILINE):
        text = "func _sample() -> void:\n" + textwrap.indent(text, "\t")
    return f"extends Node2D\n{text}"


@pytest.fixture(scope="module")
def errors(make_project):
    """The compiler's errors for each sample's text."""
    project = make_project()
    texts = [*SAMPLES.values(), *WRONG]
    paths = [project.write(f"sample_{n}.gd", as_script(text)) for n, text in enumerate(texts)]
    if any("class_name" in text for text in texts):
        project.import_files()
    project.write("override.cfg", STRICT)
    output = project.run_script(Path(__file__).with_name("compile_samples.gd"), *paths, expect=".")
    members = set(output.result)

    def is_real(error):
        untyped = UNTYPED.search(error)
        return not untyped or (untyped[2] == "Node" and untyped[1] not in members)

    return {
        text: list(filter(is_real, re.findall(r"^SCRIPT ERROR: (.*)", printed, re.MULTILINE)))
        for text, printed in zip(texts, output.text.split("SAMPLE ")[1:], strict=True)
    }


@pytest.mark.parametrize("place", SAMPLES)
def test_a_sample_compiles(errors, place):
    assert errors[SAMPLES[place]] == []


@pytest.mark.parametrize(("text", "complaint"), WRONG.items(), ids=WRONG.values())
def test_a_wrong_sample_is_caught(errors, text, complaint):
    assert complaint in " ".join(errors[text])

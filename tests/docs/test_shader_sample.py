"""The manual's shader for a crowd draws what its text says, on a real screen."""

from pathlib import Path

from tests.docs import pages


def test_soldiers_stand_and_walk_in_their_costumes(make_project, display):
    project = make_project()
    for sample in pages.samples(pages.ROOT / "docs/nodes.md"):
        if sample.file_name in ("soldiers.gd", "soldiers.gdshader"):
            project.write(sample.file_name, sample.text)
    script = Path(__file__).with_name("shader_sample.gd")
    standing, walking = zip(*project.run_script(script, display=display).result, strict=True)
    assert list(standing) == [[0, 0]] * 8
    assert list(walking) == [[frame, 1] for frame in (3, 4, 4, 1, 1, 2, 2, 3)]

"""A designer with the addon's zip, and no Python of their own."""

import zipfile

from steering_cli import command
from tests.export import games
from tests.export.games import OWN_SCENE
from tests.harness.project import Project


def test_one_zip_serves_the_desktop_and_the_web(godot, export, tmp_path):
    assert command.main(["package", "--out", str(tmp_path), "--platform", "web"]) == 0
    (archive,) = tmp_path.iterdir()
    project = Project(tmp_path / "game", godot, tmp_path)
    with zipfile.ZipFile(archive) as packed:
        assert all(name.startswith("addons/steering/") for name in packed.namelist())
        packed.extractall(project.path)
    games.add_gallery(project)
    project.import_files()
    play = games.arguments([OWN_SCENE])
    for output in (project.run(*play), export(project).run(*play)):
        assert output.result["scenes"][OWN_SCENE]["moved"]

"""Enabling the plugin only ever inserts text into project.godot."""

import pytest

from steering_cli import addon, project_file
from steering_cli.layout import PLUGIN, InstallError

OTHER = "res://addons/other (new)/plugin.cfg"
SETTINGS = {
    "empty": ("", [PLUGIN]),
    "no final newline": ('config_version=5\n[application]\nconfig/name="Ünï"', [PLUGIN]),
    "another plugin": (
        f'[editor_plugins]\n\nenabled=PackedStringArray("{OTHER}")\n\n[input]\n',
        [OTHER, PLUGIN],
    ),
    "empty list": ("[editor_plugins]\nenabled=PackedStringArray()\n", [PLUGIN]),
    "plain array": (f'[editor_plugins]\nenabled=["{OTHER}"]\n', [OTHER, PLUGIN]),
    "empty section": ("[editor_plugins] ; none\n\n[physics]\nenabled=true\n", [PLUGIN]),
    "windows line ends": (
        f'config_version=5\r\n\r\n[editor_plugins]\r\n\r\nenabled=PackedStringArray("{OTHER}")\r\n',
        [OTHER, PLUGIN],
    ),
    "list over lines": (
        f'[editor_plugins]\nenabled = PackedStringArray(\n"{OTHER}" ; "{PLUGIN}"\n)\n',
        [OTHER, PLUGIN],
    ),
    "header in a string": (
        '[application]\nconfig/description="say \\"hi\\"\n[editor_plugins]\nenabled=1\n"\n',
        [PLUGIN],
    ),
    "commented out": (f'[editor_plugins]\n;enabled=PackedStringArray("{PLUGIN}")\n', [PLUGIN]),
    "code page": ("; caf\udce9\n[application]\n", [PLUGIN]),
}


@pytest.mark.parametrize("name", SETTINGS)
def test_enabling_inserts_one_piece_once(name, tmp_path):
    before = project_file.encode(SETTINGS[name][0])
    path = tmp_path / "project.godot"
    path.write_bytes(before)
    assert not addon.is_enabled(path)
    addon.enable(path)
    after = path.read_bytes()
    added = len(after) - len(before)
    assert any(after[:at] + after[at + added :] == before for at in range(len(before) + 1))
    assert addon.is_enabled(path)
    if b"\r\n" in before:
        assert after.count(b"\n") == after.count(b"\r\n")


def test_godot_reads_every_edited_file(project):
    for index, (text, _) in enumerate(SETTINGS.values()):
        edited = project_file.with_plugin(text).replace("\udce9", "e")
        (project.path / f"{index}.cfg").write_bytes(edited.encode())
    script = """
        extends SceneTree
        func _init():
            for index in int(OS.get_cmdline_user_args()[0]):
                var file := ConfigFile.new()
                file.load("res://%d.cfg" % index)
                print("RESULT ", JSON.stringify(file.get_value("editor_plugins", "enabled")))
            quit()
    """
    output = project.run_script(script, len(SETTINGS))
    assert output.results == [enabled for _, enabled in SETTINGS.values()]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (None, "there is no project.godot"),
        ("config_version=4\n", "Godot 3"),
        ("[editor_plugins]\nenabled=true\n", "editor_plugins/enabled"),
        ('[editor_plugins]\nenabled=PackedStringArray("a"\n[input]\nx=1\n', "editor_plugins"),
    ],
)
def test_a_refused_project_is_left_untouched(settings, cause, tmp_path):
    if settings:
        (tmp_path / "project.godot").write_text(settings)
    with pytest.raises(InstallError, match=cause):
        addon.install(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ([settings] if settings else [])

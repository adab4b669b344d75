"""Every test in the engine relies on the harness failing when it should."""

import pytest

COMPLAINS = """
    extends SceneTree
    func _init():
        push_warning("low on cheese")
        quit()
"""


def test_a_warning_fails_a_run_unless_expected(project):
    with pytest.raises(pytest.fail.Exception, match="unexpected: WARNING: low on cheese"):
        project.run_script(COMPLAINS)
    with pytest.raises(pytest.fail.Exception, match="missing: wine"):
        project.run_script(COMPLAINS, expect=["cheese", "wine"])
    assert len(project.run_script(COMPLAINS, expect="cheese").complaints) == 1


def test_a_script_that_never_quits_fails(project):
    with pytest.raises(pytest.fail.Exception, match="still running"):
        project.run_script("extends SceneTree", timeout=1)


@pytest.mark.long
def test_python_runs_in_the_editor(project):
    output = project.run_in_editor("""
        @tool
        extends EditorPlugin
        const Bridge := preload("res://addons/steering/bridge/bridge.gd")
        func _ready():
            var available := Bridge.available()
            while EditorInterface.get_resource_filesystem().is_scanning():
                await get_tree().process_frame
            await get_tree().create_timer(0.5).timeout
            print("RESULT ", JSON.stringify([Engine.is_editor_hint(), available]))
            get_tree().quit()
    """)
    assert output.result == [True, True]


def test_a_game_draws_on_the_virtual_screen(project, display):
    script = """
        extends SceneTree
        func _init():
            RenderingServer.set_default_clear_color(Color.RED)
            await RenderingServer.frame_post_draw
            var colour := root.get_texture().get_image().get_pixel(9, 9)
            print("RESULT ", JSON.stringify(colour.to_html(false)))
            quit()
    """
    assert project.run_script(script, display=display).result == "ff0000"

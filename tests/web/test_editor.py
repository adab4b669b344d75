"""The editor's Run in Browser, with its own export and its own server."""

import os
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.export import games
from tests.web.browser import Tab
from tools.godot import web_template

HERE = Path(__file__).parent
MAIN = """
    extends Node
    func _ready():
        var leaf := SteeringAgent2D.new()
        leaf.target_position = Vector2(90, 70)
        leaf.behaviors = [SteeringArrive.new()]
        add_child(leaf)
        await leaf.arrived
        print("RESULT ", leaf.position.distance_to(leaf.target_position))
"""
SCENE = """
    [gd_scene format=3]
    [ext_resource type="Script" path="res://main.gd" id="main"]
    [node name="Main" type="Node"]
    script = ExtResource("main")
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return str(listener.getsockname()[1])


def test_run_in_browser_plays_the_game(make_web_project, browser, tmp_path):
    project = make_web_project(tmp_path)
    project.write("main.gd", MAIN)
    project.write("empty.tscn", SCENE)
    games.write_preset(project, "Web", web_template(project.godot))
    # The editor gives the page's address to this program.
    opened, opener = tmp_path / "address", tmp_path / "xdg-open"
    opener.write_text(f'#!/bin/sh\necho "$1" > "{opened}.new" && mv "{opened}.new" "{opened}"\n')
    opener.chmod(0o755)
    environment = {
        "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}",
        "XDG_CACHE_HOME": str(tmp_path),
        "TMPDIR": str(tmp_path),
        "PAGE_PORT": free_port(),
    }
    with ThreadPoolExecutor() as pool, browser.new_context() as context:
        driver = HERE / "run_in_browser.gd"
        editor = pool.submit(project.run_in_editor, driver, env=environment, timeout=300)
        try:
            while not (opened.exists() or editor.done()):
                time.sleep(0.1)
            tab = Tab(context)
            tab.page.goto(opened.read_text().strip())
            tab.wait_for("RESULT")
        finally:
            project.write("played", "")
            editor.result()
    assert tab.judge().result < 5

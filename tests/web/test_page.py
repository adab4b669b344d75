"""What a player's browser does with an exported page, on a good host and on a bad one."""

import gzip
import os
import re
import shutil
from dataclasses import replace

import pytest

from steering_bridge.names import WEB_PREFIX
from steering_cli import command, doctor
from steering_cli.web import pyodide
from tests.export import games
from tests.export.games import OWN_SCENE
from tests.web.browser import IsolatingHost

PLAY = games.arguments([OWN_SCENE])
MEGABYTE = 1_000_000
# It has no head, and starts the engine step by step.
SHELL = """
    <canvas id="game"></canvas>
    <script src="$GODOT_URL"></script>
    <script>
    const config = $GODOT_CONFIG;
    const onProgress = (loaded, total) => console.log(`PROGRESS ${loaded} ${total}`);
    const engine = new Engine({ ...config, onProgress });
    Promise.all([engine.init("index"), engine.preloadFile("index.pck")])
        .then(() => engine.start({ args: ["--main-pack", "index.pck", ...config.args] }));
    </script>
"""


def own_scene(output):
    return output.result["scenes"][OWN_SCENE]


def downloads(site):
    return sorted(site.folder.glob(f"{WEB_PREFIX}*.pck"))


@pytest.fixture(scope="module")
def played(site):
    return site.run(*PLAY)


def test_a_python_behaviour_and_fuzzy_rules_work_and_python_prints(played):
    assert own_scene(played)["moved"]
    assert re.search(r"^MODULES .*numpy/__init__\.pyc", played.text, re.MULTILINE)


def test_the_export_adds_at_most_12_megabytes(site):
    added = [len(gzip.compress(path.read_bytes())) for path in site.folder.glob(f"{WEB_PREFIX}*")]
    assert MEGABYTE < sum(added) <= 12 * MEGABYTE


def test_the_licences_ship(site):
    text = (site.folder / f"{WEB_PREFIX}licenses.txt").read_text(encoding="utf-8")
    owners = ["Mozilla Public", "PYTHON SOFTWARE FOUNDATION", "NumPy Developers", "Emscripten"]
    assert [x for x in [*owners, "libffi", "Zstandard", "mpdecimal"] if x not in text] == []


def test_the_doctor_checks_the_web_runtime(gallery):
    assert doctor.examine(gallery.path) == []
    (file,) = gallery.path.rglob(f"{WEB_PREFIX}numpy.pck")
    away = file.rename(file.with_suffix(".away"))
    try:
        (fault,) = doctor.examine(gallery.path)
    finally:
        away.rename(file)
    assert re.search(f"{file.name}: missing.*--platform web`", fault)


def test_the_stock_progress_bar_counts_python(site):
    keep = "addEventListener('DOMContentLoaded', () => bar = document.querySelector('progress'))"
    with site.visit() as (tab, address):
        tab.page.add_init_script(keep)
        tab.open(address)
        tab.wait_for("RESULT")
        shown = tab.page.evaluate("[bar.value, bar.max]")
    files = [*downloads(site), site.folder / "index.wasm", site.folder / "index.pck"]
    assert shown == [sum(path.stat().st_size for path in files)] * 2


def test_a_custom_shell_works_and_hears_of_pythons_progress(gallery, export, played):
    site = export(gallery, {"html/custom_html_shell": gallery.write("shell.html", SHELL)})
    output = site.run(*PLAY)
    assert own_scene(output) == own_scene(played)
    total = int(re.findall(r"^PROGRESS (\d+) ", output.text, re.MULTILINE)[-1])
    assert total > sum(x.stat().st_size for x in [*downloads(site), site.folder / "index.wasm"])


def test_a_preset_with_threads_plays_on_an_isolating_host(gallery, export, played):
    """The page is that of such a preset. The engine in it is the tests' only one."""
    site = replace(export(gallery, {"variant/thread_support": True}), host=IsolatingHost)
    assert "GODOT_THREADS_ENABLED = true" in (site.folder / "index.html").read_text()
    assert own_scene(site.run(*PLAY)) == own_scene(played)


def test_a_thread_of_the_engine_can_load_its_script_and_gets_no_python(site):
    in_worker = """(script) => new Promise((resolve) => {
        const code = `importScripts("${script}"); postMessage([typeof Godot, typeof SteeringWeb])`;
        const worker = new Worker(URL.createObjectURL(new Blob([code])));
        worker.onmessage = worker.onerror = (event) => resolve(event.data ?? event.message);
    })"""
    with site.visit() as (tab, address):
        tab.page.goto(f"{address}{WEB_PREFIX}licenses.txt")
        assert tab.page.evaluate(in_worker, f"{address}index.js") == ["function", "undefined"]


def test_a_second_export_to_one_folder_gives_the_same_script(gallery, export, site):
    before = (site.folder / "index.js").read_bytes()
    assert (export(gallery, folder=site.folder).folder / "index.js").read_bytes() == before


def test_a_progressive_web_app_plays_without_its_host(gallery, export):
    site = export(gallery, {"progressive_web_app/enabled": True})
    page = site.folder / "index.html"
    page.write_text(page.read_text().replace('"args":[]', f'"args":["--", "30", "{OWN_SCENE}"]'))
    with site.visit() as (tab, address):
        # The first visit installs the service worker, and the second fills its cache.
        for _ in range(2):
            tab.open(address)
            tab.wait_for("RESULT")
            tab.page.evaluate("navigator.serviceWorker.ready")
        cached = "name => caches.match(name).then(Boolean)"
        for name in ["index.wasm", "index.pck", *(path.name for path in downloads(site))]:
            assert tab.page.evaluate(cached, name), name
        shutil.rmtree(site.folder)
        tab.page.context.set_offline(True)
        tab.open(address)
        tab.wait_for("RESULT")
        assert own_scene(tab.judge())["moved"]


@pytest.mark.parametrize(
    ("part", "damage"),
    [
        ("python", None),
        ("core", lambda content: content[:-1000]),
        ("stdlib", lambda content: content[:5000] + bytes(8) + content[5008:]),
        ("glue", lambda _: b"<html>Not found</html>" * 50_000),
    ],
    ids=["missing", "cut short", "altered", "a host's error page"],
)
def test_a_damaged_file_is_named_once_and_the_game_runs_on(site, tmp_path, part, damage):
    copy = shutil.copytree(site.folder, tmp_path / "site", copy_function=os.link)
    file = copy / f"{WEB_PREFIX}{part}.pck"
    content = file.read_bytes()
    file.unlink()
    if damage:
        file.write_bytes(damage(content))
    output = replace(site, folder=copy).run(*PLAY, expect=f"{file.name} is missing or altered")
    assert len(output.complaints) == 1
    assert not own_scene(output)["moved"]


def test_without_node_python_ships_as_source(
    make_project, export, played, tmp_path, monkeypatch, capsys
):
    project = make_project(own_runtime=True)
    games.add_gallery(project)
    with monkeypatch.context() as patch:
        (tmp_path / "node").symlink_to(shutil.which("false"))
        patch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
        assert not pyodide.runs_here()
        assert command.main(["install", str(project.path), "--platform", "web"]) == 0
    assert "without Node.js" in capsys.readouterr().out
    output = export(project).run(*PLAY)
    assert 'numpy/__init__.py"' in output.text
    assert own_scene(output) == own_scene(played)

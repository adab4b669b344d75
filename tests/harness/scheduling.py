"""Shares the tests among xdist's workers, in batches whose fixtures are then made only once."""

from xdist.scheduler import LoadScopeScheduling

# A batch is a file, or one of these folders, whose files share a run of the editor or an import.
WHOLE_FOLDERS = ("tests/editor/", "tests/gallery/")
# These start first, so that no worker is left alone with one at the end. The sanitizer's build
# needs no Godot, so it fills the time in which another worker makes the template project.
SLOWEST = (
    "tests/core/test_checked_build.py",
    "tests/godot/test_suites.py",
    *WHOLE_FOLDERS,
    "tests/export/",
    "tests/benchmarks/",
    "tests/install/test_install.py",
    "tests/godot/",
    "tests/bridge/",
    "tests/docs/",
    "tests/core/levels/",
)


def rank(test):
    """Return a key that sorts the ids of the slowest batches' tests first."""
    return next((n for n, start in enumerate(SLOWEST) if test.startswith(start)), len(SLOWEST))


class Scheduler(LoadScopeScheduling):
    def __init__(self, config, log):
        config.option.loadscopereorder = False  # which would sort batches by their length
        super().__init__(config, log)

    def _split_scope(self, nodeid):
        return next(filter(nodeid.startswith, WHOLE_FOLDERS), nodeid.partition("::")[0])

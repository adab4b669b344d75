"""Finds the parts of SciPy that the editor can do without.

Baking fuzzy rules calls nothing in SciPy, but scikit-fuzzy imports some of it.
"""

import subprocess
import sys

from steering_cli import packages
from steering_cli.layout import InstallError

_LIST_MODULES = "import sys, skfuzzy.control; print(*sys.modules)"


def unused_in_scipy() -> list[str]:
    """Return the public subpackages that the installed scikit-fuzzy does not load.

    Only whole ones are named, since the files of one differ between platforms.
    """
    done = subprocess.run(
        [sys.executable, "-P", "-c", _LIST_MODULES], capture_output=True, text=True, check=False
    )
    if done.returncode:
        said = done.stderr.strip().rpartition("\n")[2]
        raise InstallError(f"scikit-fuzzy does not load ({said}); install godot-steering again")
    loaded = done.stdout.split()
    names = (path.parent.name for path in packages.locate("scipy").glob("[!_]*/__init__.py"))
    return sorted(name for name in names if f"scipy.{name}" not in loaded)

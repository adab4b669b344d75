"""Names of files and symbols on which the installer, the C libraries and GDScript must agree.

`python -m tools.generate` writes them for GDScript and for C.
"""

# Below the addon's folder, each platform has RUNTIMES/PLATFORM/GAME_PART and .../EDITOR_PART.
RUNTIMES = "python"
GAME_PART = "steering_runtime"
EDITOR_PART = "editor"

# In a part. The editor's has only the first two.
MANIFEST = "manifest.json"
PACKAGES = "packages"
MODULES = "modules"
STDLIB = "stdlib.zip"
EXTENSION = "steering.gdextension"

# In the web's part: the page's script, and how the names of the files that it downloads begin.
WEB_LOADER = "loader.js"
WEB_PREFIX = "steering."

# The class that the loader registers with Godot, and the functions of the binding's loops.
NATIVE_CLASS = "SteeringBridge"
FIND_MOVED = "transform_sync.find_moved"
MOVE_NODES = "transform_sync.move_nodes"
READ_PLACES = "body_sync.read_places"
READ_MOTIONS = "body_sync.read_motions"
SWAP_LAYERS = "body_sync.swap_layers"
SLIDE_BODIES = "body_sync.slide"
PROBE_BODIES = "body_sync.probe"
FINISH_BODIES = "body_sync.finish"

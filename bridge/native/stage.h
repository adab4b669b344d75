/* The two loops over all agent nodes, which are several times faster here than in GDScript.
 * internal/agents/stage.gd owns their arrays. */
#ifndef STEERING_STAGE_H
#define STEERING_STAGE_H

#include "variants.h"

/* Adds "stage.find_moved" and "stage.show" to the bridge. Returns -1 with an exception. */
int stage_prepare(const Godot *godot, PyObject *functions);

#endif

/* The two loops over all agent nodes, which are several times faster here than in GDScript.
 * internal/agents/transform_sync.gd owns their arrays. */
#ifndef STEERING_TRANSFORM_SYNC_H
#define STEERING_TRANSFORM_SYNC_H

#include "variants.h"

/* Adds both to the bridge's functions. Returns -1 with an exception. */
int transform_sync_prepare(const Godot *godot, PyObject *functions);

#endif

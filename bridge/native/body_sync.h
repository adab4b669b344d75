/* The loops that read and write all physics bodies. body_sync.gd calls them. */
#ifndef STEERING_BODY_SYNC_H
#define STEERING_BODY_SYNC_H

#include "engine.h"

/* Adds the loops to the bridge's functions. Returns -1 with an exception. */
int body_sync_prepare(PyObject *functions);

#endif

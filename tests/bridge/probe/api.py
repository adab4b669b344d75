"""Stands in the runtime as `steering_bridge.probe.api`, for the binding's tests to call."""

import gc
import os
import pickle
import signal
import sys
from functools import partial
from pathlib import Path

import numpy as np

from steering.errors import SteeringError

__all__ = ["blocks", "echo", "evaluate", "keep", "record"]
kept = []


def echo(value):
    return value


def keep(value):
    kept.append(value)


def record(path):
    """From now on, append each call that the nodes make to a file."""
    from steering_bridge.game import api

    def call(function, *arguments):
        with Path(path).open("ab") as file:
            pickle.dump((function.__name__, list(arguments)), file)
        return function(*arguments)

    for name in api.__all__:
        setattr(api, name, partial(call, getattr(api, name)))


def blocks():
    gc.collect()
    return sys.getallocatedblocks()


def evaluate(expression, *values):
    names = {"np": np, "os": os, "signal": signal, "sys": sys, "kept": kept, "values": values}
    names |= {"SteeringError": SteeringError, "Unprintable": Unprintable, "throw": throw}
    return eval(compile(expression, "res://expression.py", "eval"), names)


def throw(error):
    raise error


class Unprintable(Exception):
    def __str__(self):
        raise RuntimeError

"""Stands in the runtime as `steering_bridge.probe.api`, for the binding's tests to call."""

import gc
import os
import signal
import sys

import numpy as np

from steering.errors import SteeringError

__all__ = ["blocks", "echo", "evaluate", "keep"]
kept = []


def echo(value):
    return value


def keep(value):
    kept.append(value)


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

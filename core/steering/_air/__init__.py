"""What differs in three dimensions: vectors, turns, cells, shapes and the ways round them.

The build adds a copy of every other module that flyers need, and turns all C imports here to this
package. So each file takes the place of the one with its name in `steering`.
"""

"""Arrays of structs that grow. A pointer into one holds only until it does."""

# The classes' attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

import cython
from cython import cast, p_char, pointer, void
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.vector import Vec, length

from steering._kernel import kernel


@kernel
def room_for(count: cython.int) -> cython.int:
    return count + count // 2 + 16


class Pool:
    def __init__(self, item_size: cython.size_t) -> None:
        self.item_size = item_size

    def __dealloc__(self) -> None:
        free(self.items)

    def grow_to(self, count: cython.int) -> cython.p_void:
        """Return the first of at least so many items. New ones are zero."""
        if count > self.room or not self.items:
            larger = realloc(self.items, room_for(count) * self.item_size)
            if not larger:
                raise MemoryError("a search for a route through the air ran out of memory")
            self.items, self.room = larger, room_for(count)
        if count > self.count:
            end = cast(p_char, self.items) + self.count * self.item_size
            memset(end, 0, (count - self.count) * self.item_size)
            self.count = count
        return self.items

    def add(self) -> cython.p_void:
        first = cast(p_char, self.grow_to(self.count + 1))
        return first + (self.count - 1) * self.item_size


class Polyline(Pool):
    def __init__(self) -> None:
        self.item_size = cython.sizeof(Vec)

    def points(self) -> pointer[Vec]:
        return cast(pointer[Vec], self.items)

    def last(self) -> Vec:
        return self.points()[self.count - 1]

    def append(self, point: Vec) -> void:
        self.insert(self.count, point)

    def insert(self, index: cython.int, point: Vec) -> void:
        self.add()
        points = self.points()
        for at in range(self.count - 1, index, -1):
            points[at] = points[at - 1]
        points[index] = point

    def remove(self, index: cython.int) -> void:
        points = self.points()
        self.count -= 1
        for at in range(index, self.count):
            points[at] = points[at + 1]

    def reverse(self) -> void:
        points = self.points()
        for at in range(self.count // 2):
            other = points[self.count - 1 - at]
            points[self.count - 1 - at] = points[at]
            points[at] = other

    def length_from(self, index: cython.int) -> float:
        points, total = self.points(), 0.0
        for at in range(index + 1, self.count):
            total += length(points[at] - points[at - 1])
        return total

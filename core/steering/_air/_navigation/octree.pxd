from steering._math.vector cimport Vec
from steering._navigation.airspace cimport Airspace
from steering._navigation.bricks cimport Node
from steering._navigation.lattice cimport Lattice
from steering._navigation.pool cimport Polyline, Pool
from steering._spatial.boxes cimport Branch
from steering._spatial.edges cimport Walls

cdef struct Cube:
    long long corner[3]  # in its own sides
    unsigned long long contents  # a hash of the place and the pieces of a brick that has nodes
    int level  # its side is 2 to this power bricks
    int checked  # the walls for which `is_empty` holds
    int surveyed  # the same for its nodes
    bint is_empty
    int center  # 1 + the node that it has while it is empty, or 0
    int first_node
    int node_count
    int work  # that its nodes took

cdef class Octree:
    cdef Airspace space[1]
    cdef object surfaces  # the SurfaceIndex that `space` points into
    cdef int stamp  # counts the walls that it has been attached to
    cdef double brick  # the side of the smallest cube
    cdef Branch bounds[1]  # of all surfaces, as far as they end
    cdef dict places  # of the cubes
    cdef Pool cubes
    cdef Pool nodes
    cdef Pool links
    cdef Pool pieces
    cdef Pool found  # the nodes that the last question has found
    cdef Lattice lattice
    cdef object paid  # the set that has the `contents` of the bricks that cost no more; or None
    cdef bint has_paid

    cdef void attach(self, Walls* walls, int mask, surfaces)
    cdef Cube* cube(self, int index) noexcept
    cdef Node* node(self, int index) noexcept
    cdef Vec center_of(self, Cube* cube) noexcept
    cdef bint overlaps(self, int index, Branch* box) noexcept
    cdef bint has_surfaces(self, Cube* cube) noexcept
    cdef int cube_at(self, int level, long long* corner) except? -1
    cdef int largest_round(self, int index) except? -1
    cdef int leaf_at(self, Vec point) except? -1
    cdef unsigned long long gather(self, int index) except? 0
    cdef void lay_lattice(self, int index)
    cdef void survey(self, int index)
    cdef void note(self, int node)
    cdef void find_nodes(self, int index, int face, int portal)
    cdef void find_on_face(self, int index, int face, Branch* box)
    cdef void find_beyond(self, int index, int face, int portal, Branch* box)
    cdef bint find_neighbors(self, int index, Branch* box) except? -1
    cdef bint is_buried(self, int index) noexcept
    cdef bint find_in_sight(self, Vec point, double radii) except? -1
    cdef void find_entries(self, Polyline way, double body, bint may_squeeze)

from steering._spatial.edges cimport Location

# Where an agent is on the mesh. It has the agent's slot, in a table that only worlds with a mesh
# have. All zeros is an agent that has yet to look.
#
# An entrance is twice the id of a link, plus 1 for the end from which it is crossed backward.
cdef struct Footing:
    Location at  # the agent's position, or the nearest point to it
    int version  # of the ground, or 0 to start anew
    int region  # or 0 off the mesh
    int navigation_map
    int layers  # of navigation, with the first bit flipped: the first layer is the default
    float to_exit  # how far it is from `at`, if that is its way out of a hole in the mesh; or 0
    # For links.py:
    int awaited  # the entrance that it has asked for in this tick
    int entered  # the entrance of the link that it is on, or 0
    int bound_for  # the entrance that its route leads to, however far that is
    int next_in_line  # 1 + the slot of another who is bound for it, or 0
    float turn_time  # seconds for which it will keep the next one waiting
    float others_time  # the same of all the others together
    float waited  # seconds
    unsigned char ready  # it is near enough to be let in
    unsigned char queued  # it was, and it is not yet its turn
    unsigned char started  # it has been at `start`
    Location start
    Location end

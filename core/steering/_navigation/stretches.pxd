from steering._navigation.ballistics cimport Ability
from steering._spatial.edges cimport Filter

cdef list find_stretches(Filter profile, edges, Ability* ability, double spacing, list kept, boxes)

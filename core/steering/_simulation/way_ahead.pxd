from steering._steering.context cimport Context
from steering._steering.state cimport StateRef

cdef list borrow_ground(StateRef state, int slot)
cdef void think_ahead(store, Context context)
cdef tuple rest_of_link(store, int slot)
cdef list corners_ahead(store, Context context)


cdef inline tuple copy_of(void* record, size_t size):
    return <size_t>record, (<char*>record)[:size]

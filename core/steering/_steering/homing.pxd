from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.settling cimport SettleRow, Touches

cdef void keep_home(Context context, SettleRow* row, bint pushed) noexcept nogil
cdef Vec way_home(Context context, SettleRow* row, Touches* touches) noexcept nogil
cdef bint waits_to_file_in(Context context, SettleRow* row) noexcept nogil
cdef bint leaves_corridor(Context context, SettleRow* row, Touches* touches) noexcept nogil

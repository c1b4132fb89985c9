cimport cython


@cython.final
cdef class Tables:
    cdef const int[:, ::1] slots
    cdef int shift


@cython.final
cdef class Reader:
    cdef const int[:, ::1] _slots, _columns, _cases
    cdef const unsigned short[:, ::1] _clues
    cdef const int[::1] _first, _needs
    cdef const unsigned long long[:, ::1] _factors
    cdef const double[::1] _sigmoid
    cdef int[:, ::1] _sums
    cdef int[::1] _hashes, _homes, _summed_at
    cdef int _shift
    cdef int _hash(self, int pattern, int at) noexcept
    cdef void _look_up(self, int model, int first, int stop, int at) noexcept
    cdef int _log_odds(self, int model, int history) noexcept
    cdef bint _is_silent(self, int model, int at) noexcept
    cdef int _steps(self, int model, int at, int history) noexcept
    cpdef double lean(self, int model, int at, int history) noexcept
    cpdef double chance(self, int model, int at, int history) noexcept

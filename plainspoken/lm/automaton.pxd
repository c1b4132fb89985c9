cdef class LanguageModel:
    cdef public int order, begin, end, unknown
    cpdef (double, int) step(self, int state, int word)


cdef class Trie(LanguageModel):
    cdef dict _numbers
    cdef const int[::1] _first, _words
    cdef const float[::1] _costs, _backoffs
    cdef int[::1] _shorter
    cdef int _child(self, int state, int word) noexcept
    cpdef (double, int) step(self, int state, int word)

# Types for the compiled policy.py.

cimport cython

from plainspoken.policy.protections cimport Reading

@cython.final
cdef class _Review:
    cdef object policy, known, confidence
    cdef Reading reading
    cdef list labels, found
    cdef set listed, protected

    cdef void _relabel(self, Py_ssize_t start, Py_ssize_t end, str label) except *
    @cython.locals(at=Py_ssize_t, own_until=Py_ssize_t, size=Py_ssize_t, word=str)
    cdef void _apply_lists(self) except *
    cdef void _settle_filler(self, Py_ssize_t at, str word) except *
    @cython.locals(size=Py_ssize_t, end=Py_ssize_t)
    cdef void _settle_repeat(self, Py_ssize_t at) except *
    @cython.locals(total=double, chance=double)
    cdef double _mean_confidence(self, places)
    cdef bint _allows(self, places, str kind, double confidence)
    cdef void _remove(self, Py_ssize_t start, Py_ssize_t end, str kind) except *
    cdef void _fillers(self, Py_ssize_t start, Py_ssize_t end) except *
    @cython.locals(at=Py_ssize_t, limit=Py_ssize_t, size=Py_ssize_t)
    cdef void _interjections(self, str labels, Py_ssize_t start, Py_ssize_t end) except *
    cdef bint _is_marker(self, Py_ssize_t start, Py_ssize_t end)
    cdef void _repair(self, str labels, Py_ssize_t start, Py_ssize_t end, Py_ssize_t resumes) except *

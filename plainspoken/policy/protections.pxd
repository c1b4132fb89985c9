# Types for the compiled protections.py. Methods that are not listed stay ordinary Python.

cpdef Py_ssize_t clause_start(str marks, Py_ssize_t at)

cdef class Reading:
    cdef readonly str text, marks, shapes
    cdef readonly list words, starts, ends
    cdef readonly object known
    cdef readonly Py_ssize_t size
    cdef readonly bint annotating, punctuated, has_case, has_code
    cdef public bint spontaneous

    cpdef str word(self, Py_ssize_t at)
    cpdef str written(self, Py_ssize_t at)
    cpdef str gap_after(self, Py_ssize_t at)
    cpdef str mark_before(self, Py_ssize_t at)
    cpdef bint is_set_off(self, Py_ssize_t start, Py_ssize_t end)
    cpdef bint is_code(self, Py_ssize_t at)
    cpdef bint is_mentioned(self, Py_ssize_t start, Py_ssize_t end)
    cpdef bint is_separated(self, Py_ssize_t at)
    cpdef bint is_number(self, Py_ssize_t at)
    cpdef bint is_answer(self, Py_ssize_t at)
    cpdef bint only_looks_like_filler(self, Py_ssize_t at)
    cpdef bint is_particle(self, Py_ssize_t at)
    cpdef bint is_inside(self, phrases, Py_ssize_t start, Py_ssize_t end)
    cpdef bint is_literal(self, Py_ssize_t start, Py_ssize_t end)
    cpdef bint cuts_word(self, Py_ssize_t at)
    cpdef bint is_meant_twice(self, Py_ssize_t start, Py_ssize_t end, double confidence)
    cdef bint _is_quantity(self, Py_ssize_t at)

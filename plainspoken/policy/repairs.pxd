# Types for the compiled repairs.py.

from plainspoken.policy.protections cimport Reading

cdef bint _is_retraced(list words, list repair)
cpdef str name_repair(Reading reading, list said, list terms, list repair)
cdef bint _is_announced(Reading reading, list terms)
cdef bint _loses_fact(Reading reading, list said, list repair)
cdef bint _reads_as_complete(Reading reading, list said, list repair)
cdef bint _is_dictated(Reading reading, list said, list repair)
cdef double _needed_without_cue(Reading reading, list said, list repair)
cdef double _needed_unannounced(Reading reading, list said, list terms, list repair, str kind, double confidence)
cdef double _needed_announced(Reading reading, list said, list terms, list repair)
cpdef bint is_harmful(Reading reading, list said, list terms, list repair, str kind, double confidence)

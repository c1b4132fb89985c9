cimport cython


@cython.final
cdef class Lattice:
    cdef int nodes, edges, layer, _room
    cdef long long[::1] state
    cdef double[::1] cost, _mass, _belief, _edge_cost, _share
    cdef int[::1] _best_edge, _source, _target, _place, _tag
    cdef _grow(self, int room)
    cdef void start(self, long long state) noexcept
    cdef int open_layer(self, int most_edges) except -1
    cdef void connect(self, int source, long long state, int place, int tag, double cost) noexcept
    cdef void decide(self, unsigned char[::1] tags, float[::1] confidence) noexcept
    cdef list best_paths(self, int count)

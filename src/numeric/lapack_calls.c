#include "numeric/lapack_calls.h"

#include "base/scratch.h"

#include <dlfcn.h>
#include <lapack.h>

/* Which LAPACK is behind the name is settled only when the program is loaded. */
static __attribute__((constructor)) void keep_to_one_thread(void) {
    static const char *const setters[] = {"openblas_set_num_threads", "MKL_Set_Num_Threads",
                                          "flexiblas_set_num_threads"};
    for (size_t index = 0; index < sizeof setters / sizeof *setters; index++) {
        void (*set_threads)(int) = (void (*)(int))dlsym(RTLD_DEFAULT, setters[index]);
        if (set_threads) {
            set_threads(1);
        }
    }
}

/* LAPACK stores by columns, so it sees the transpose, which has the same eigenvalues. */
bool lapack_eigenvalues(double *matrix, int size, double *real, double *imaginary) {
    /* Room for the blocked reduction, and for the multishift iteration's own tables. */
    lapack_int room = 66 * size + 4200;
    SCRATCH(work, room);
    lapack_int rows = size;
    lapack_int one = 1;
    lapack_int fault = 0;
    LAPACK_dgeev("N", "N", &rows, matrix, &rows, real, imaginary, NULL, &one, NULL, &one, work,
                 &room, &fault);
    return !fault;
}

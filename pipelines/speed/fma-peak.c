/* Prints the peak of one core in GFLOP/s, as the best of a few short trials. */
#include "pipelines/speed/fma.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>

int main(void)
{
    double best = 0;
    for (int trial = 0; trial < 10; trial++) {
        double start = omp_get_wtime(), operations = SELECT_KERNEL(fma_rounds)(5000000);
        best = fmax(best, operations / (omp_get_wtime() - start));
    }
    printf("%.4g\n", 1e-9 * best);
    return 0;
}

# The module that tools load under mpirun. It is built if MPI and PnetCDF are there, which `setup` may yet change.
MPICC ?= mpicc
MPI_MODULE = $(BUILD)/lib/expic/mpi.so
MPI_CFLAGS = $(patsubst -I%,-isystem %,$(filter -I%,$(shell $(MPICC) -show 2>/dev/null)))

programs: $(MPI_MODULE)

$(MPI_MODULE): $(MPI_SOURCES) $(wildcard libcore/parallel/mpi/*.h) libcore/parallel/communicator.h | have-build
	@if echo '#include <pnetcdf.h>' | $(MPICC) $(MPI_CFLAGS) $(CPPFLAGS) -E - >/dev/null 2>&1; then \
		echo "  LINK  $@" && mkdir -p $(@D) && \
		$(MPICC) $(EXPIC_FLAGS) $(CFLAGS) -shared -fPIC $(LDFLAGS) $(MPI_SOURCES) -lpnetcdf -o $@; \
	else echo "  SKIP  $@: there is no MPI with PnetCDF"; fi

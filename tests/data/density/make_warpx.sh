#!/usr/bin/env bash
# Writes warpx-2d.h5 and warpx-rz.h5 with WarpX 26.10: electrons at 1e24 m^-3 (1 + x/40um) (1 + z/40um), on cells of
# 1 um. In RZ, x gives a mode m = 1.
set -euo pipefail
for geometry in 2d rz; do
    cat >inputs <<INPUTS
max_step = 0
amr.n_cell = 8 16
amr.max_level = 0
geometry.dims = $([[ $geometry == rz ]] && echo RZ || echo 2)
geometry.prob_lo = 0 2e-6
geometry.prob_hi = 8e-6 18e-6
boundary.field_lo = $([[ $geometry == rz ]] && echo none || echo pec) pec
boundary.field_hi = pec pec
warpx.n_rz_azimuthal_modes = $([[ $geometry == rz ]] && echo 2 || echo 1)
warpx.use_filter = 0
algo.particle_shape = 1
particles.species_names = electrons
electrons.species_type = electron
electrons.injection_style = NUniformPerCell
electrons.num_particles_per_cell_each_dim = $([[ $geometry == rz ]] && echo 4 8 2 || echo 2 2)
electrons.profile = parse_density_function
electrons.density_function(x,y,z) = "1e24*(1 + x/40e-6)*(1 + z/40e-6)"
electrons.momentum_distribution_type = at_rest
diagnostics.diags_names = diag
diag.intervals = 1
diag.diag_type = Full
diag.format = openpmd
diag.openpmd_backend = h5
diag.write_species = 0
diag.fields_to_plot = rho rho_electrons
INPUTS
    "warpx.$geometry" inputs >/dev/null
    mv diags/diag/openpmd_000000.h5 "warpx-$geometry.h5"
    rm -r diags inputs warpx_used_inputs
done
